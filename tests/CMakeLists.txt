# One test program for each folder, which mirrors a folder of src/. reference/ holds the plain
# twins that they share.
find_package(GTest REQUIRED)

file(GLOB reference_sources CONFIGURE_DEPENDS reference/*.cpp)
add_library(test_reference STATIC ${reference_sources})
target_include_directories(test_reference PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_reference PUBLIC ferrers ferrers_internal GTest::gmock)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE layers)
list(REMOVE_DUPLICATES layers)
foreach(layer IN LISTS layers)
  set(sources ${test_sources})
  list(FILTER sources INCLUDE REGEX "^${layer}/")
  add_executable(${layer}_test ${sources})
  target_link_libraries(${layer}_test PRIVATE test_reference GTest::gtest_main)
  target_compile_options(${layer}_test PRIVATE -O1)  # compiles in half the time of -O3
  add_test(NAME ${layer} COMMAND ${layer}_test --gtest_brief=1)
endforeach()

# The command's output files are tested with the formats that go into them.
target_sources(io_test PRIVATE ../cli/files/output.cpp ../cli/files/row_writer.cpp)
target_include_directories(io_test PRIVATE ../cli)
