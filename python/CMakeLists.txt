# The extension module. The build leaves an importable package in <build>/python/ferrers.
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "The Python module needs Python 3.10 or later and its headers. On Debian or "
                      "Ubuntu:\n  sudo apt-get install python3-dev")
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "The Python module needs nanobind:\n"
                      "  ${Python_EXECUTABLE} -m pip install nanobind")
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/ferrers)
file(GLOB module_sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(ferrers_python NOMINSIZE NB_SUPPRESS_WARNINGS ${module_sources})
set_target_properties(ferrers_python PROPERTIES OUTPUT_NAME _core
                                                LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(ferrers_python PRIVATE ferrers ferrers_options)
target_compile_options(ferrers_python PRIVATE -O2)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF)

file(MAKE_DIRECTORY ${package})
file(GLOB package_files CONFIGURE_DEPENDS ferrers/*.py ferrers/*.pyi ferrers/py.typed)
foreach(file IN LISTS package_files)
  get_filename_component(name ${file} NAME)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS ferrers_python DESTINATION ferrers COMPONENT python)
  install(TARGETS ferrers_command DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  set_target_properties(ferrers_python PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()
