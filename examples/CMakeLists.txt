# Each C file, and each folder of C files, is one program. It is built into bin/ as a user would build it: with the public
# headers and the shared library alone.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.c */*.c)
foreach(source IN LISTS sources)
  string(REGEX MATCH "^[^./]+" name "${source}")
  file(STRINGS "${source}" needs_slepc REGEX "^#include [<\"]bvp4eigen\\.h")
  if(TARGET ${name})
    target_sources(${name} PRIVATE "${source}")
  elseif(BVP4_HAVE_SLEPC OR NOT needs_slepc)
    add_executable(${name} "${source}")
    target_link_libraries(${name} PRIVATE bvp4::bvp4)
  endif()
endforeach()

if(TARGET bvp4::fortran)
  add_executable(fortran_beam fortran_beam.F90)
  target_link_libraries(fortran_beam PRIVATE bvp4::fortran)
  target_compile_options(fortran_beam PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-Wno-unused-dummy-argument>)
endif()
