# ferrers_compile_kernels(SOURCE...): has Highway compile the files in kernels/ folders for the
# targets that support/dispatch.hpp picks from, and for no other that it knows now or learns later.
function(ferrers_compile_kernels)
  # In newer Highways plain NEON has a longer name, and HWY_NEON also needs AES.
  file(STRINGS ${FERRERS_HIGHWAY_INCLUDE_DIR}/hwy/detect_targets.h renamed
       REGEX "define HWY_NEON_WITHOUT_AES")
  set(neon HWY_NEON)
  if(renamed)
    set(neon HWY_NEON_WITHOUT_AES)
  endif()
  set(definitions
      "HWY_DISABLED_TARGETS=(~(HWY_SCALAR|HWY_EMU128|HWY_AVX2|HWY_AVX3|${neon}))"
      HWY_COMPILE_ALL_ATTAINABLE HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C
      HWY_IS_DEBUG_BUILD=0)  # its assertions would need its library, and would abort
  list(FILTER ARGN INCLUDE REGEX "/kernels/")
  # Each file includes itself once for each target, so a unity build must leave it alone.
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_DEFINITIONS "${definitions}"
                                                 SKIP_UNITY_BUILD_INCLUSION ON
                                                 SKIP_PRECOMPILE_HEADERS ON)
endfunction()
