# `ferrers_internal`: what the project's own targets compile with, private headers included.
include(${CMAKE_CURRENT_LIST_DIR}/StrictArithmetic.cmake)

add_library(ferrers_internal INTERFACE)
target_include_directories(ferrers_internal INTERFACE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(ferrers_internal SYSTEM INTERFACE ${FERRERS_HIGHWAY_INCLUDE_DIR})
target_link_libraries(ferrers_internal INTERFACE ferrers_strict_arithmetic ferrers::flint fmt::fmt
                                                 Threads::Threads)
target_compile_definitions(ferrers_internal INTERFACE FERRERS_VERSION="${PROJECT_VERSION}")
target_compile_options(ferrers_internal INTERFACE
  -Wall -Wextra -Wshadow $<$<BOOL:${FERRERS_WERROR}>:-Werror>
  # GCC 12 sees overlaps and overflows in std::string's own concatenation (its bug 105329).
  "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-stringop-overflow>")

if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  # GCC would remark on each pair of doubles that GCC 9 passed differently.
  target_compile_options(ferrers_internal INTERFACE -Wno-psabi)
endif()

if(FERRERS_SANITIZE)
  add_compile_options(-fsanitize=${FERRERS_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${FERRERS_SANITIZE})
endif()
