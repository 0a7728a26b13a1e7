# `ferrers_options` is what all the project's own targets compile with. `ferrers_internal` adds the
# private headers, which the front ends do not get.
include(${CMAKE_CURRENT_LIST_DIR}/StrictArithmetic.cmake)

add_library(ferrers_options INTERFACE)
target_link_libraries(ferrers_options INTERFACE ferrers_strict_arithmetic fmt::fmt Threads::Threads)
target_compile_options(ferrers_options INTERFACE
  -Wall -Wextra -Wshadow $<$<BOOL:${FERRERS_WERROR}>:-Werror>
  # GCC 12 sees overlaps and overflows in std::string's own concatenation (its bug 105329).
  "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-stringop-overflow>")

if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  # GCC would remark on each pair of doubles that GCC 9 passed differently.
  target_compile_options(ferrers_options INTERFACE -Wno-psabi)
endif()

add_library(ferrers_internal INTERFACE)
target_include_directories(ferrers_internal INTERFACE ${PROJECT_SOURCE_DIR}/src)
target_include_directories(ferrers_internal SYSTEM INTERFACE ${FERRERS_HIGHWAY_INCLUDE_DIR})
target_link_libraries(ferrers_internal INTERFACE ferrers_options ferrers::flint)
target_compile_definitions(ferrers_internal INTERFACE FERRERS_VERSION="${PROJECT_VERSION}")

if(FERRERS_SANITIZE)
  add_compile_options(-fsanitize=${FERRERS_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${FERRERS_SANITIZE})
endif()
