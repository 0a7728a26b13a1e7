# One libFuzzer program for each parser; scripts/fuzz builds and runs them.
add_custom_target(fuzzers)
file(GLOB fuzz_sources CONFIGURE_DEPENDS *_fuzz.cpp)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ferrers ferrers_internal)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()

# Resume files belong to the command.
set(files ${PROJECT_SOURCE_DIR}/cli/files)
target_sources(resume_fuzz PRIVATE ${files}/output.cpp ${files}/resumable_file.cpp
                                   ${files}/resume_state.cpp)
target_include_directories(resume_fuzz PRIVATE ${PROJECT_SOURCE_DIR}/cli)
