# `ferrers_strict_arithmetic`: error bounds, transforms in doubles and seeded samples count on each
# floating-point operation being the one written. A target's options come after a packager's flags,
# so these undo whatever those relax; support/strict_arithmetic.hpp stops the build if they do not.
include(CheckLinkerFlag)

get_filename_component(strict_guard ${CMAKE_CURRENT_LIST_DIR}/../src/support/strict_arithmetic.hpp
                       ABSOLUTE)
add_library(ferrers_strict_arithmetic INTERFACE)
target_compile_options(ferrers_strict_arithmetic INTERFACE
  -fno-fast-math -ffp-contract=off
  # -Ofast also lets GCC invent stores, which another thread may see.
  "$<$<CXX_COMPILER_ID:GNU>:-fno-single-precision-constant;-fno-allow-store-data-races>"
  $<$<CXX_COMPILER_ID:Clang,AppleClang>:-fdenormal-fp-math=ieee>
  # GCC ignores a precompiled header that comes second, so there the guard is a part of it.
  "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:PRECOMPILE_HEADERS>>>:SHELL:-include \"${strict_guard}\">")

# Linking with such flags adds crtfastmath.o, which has the whole process flush tiny numbers to
# zero, even from a Python module. Only a later -O cancels -Ofast there.
target_link_options(ferrers_strict_arithmetic INTERFACE
  -fno-fast-math -fno-unsafe-math-optimizations -O3)
check_linker_flag(CXX "-Werror;-mno-daz-ftz" FERRERS_HAS_NO_DAZ_FTZ)
if(FERRERS_HAS_NO_DAZ_FTZ)
  target_link_options(ferrers_strict_arithmetic INTERFACE -mno-daz-ftz)
endif()

# No macro shows that a compiler's wrapper has turned fusing back on, but the assembly does.
set(fusing_probe ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/fusing_probe.cpp)
file(WRITE ${fusing_probe} [[
#ifdef __x86_64__
__attribute__((target("fma")))
#endif
double probe(double a, double b, double c) { return a * b + c; }
]])
separate_arguments(compiler_words UNIX_COMMAND "${CMAKE_CXX_COMPILER_ARG1}")
file(REMOVE ${fusing_probe}.s)
execute_process(COMMAND ${CMAKE_CXX_COMPILER} ${compiler_words} -O2 -ffp-contract=off -S
                        -o ${fusing_probe}.s ${fusing_probe}
                OUTPUT_QUIET ERROR_QUIET)
set(assembly "")
if(EXISTS ${fusing_probe}.s)
  file(READ ${fusing_probe}.s assembly)
endif()
if(assembly MATCHES "[ \t]v?fmadd")
  message(FATAL_ERROR "ferrers needs strict IEEE 754 arithmetic in doubles, and this compiler "
                      "fuses a * b + c in spite of -ffp-contract=off.")
endif()
