# bvp4_add_fortran(<source> <library>...) adds the target bvp4::fortran. Compilers cannot read one another's modules, so each project
# compiles the module from its source.
function(bvp4_add_fortran source)
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/bvp4_modules")
  add_library(bvp4_fortran STATIC EXCLUDE_FROM_ALL "${source}")
  add_library(bvp4::fortran ALIAS bvp4_fortran)
  set_target_properties(bvp4_fortran PROPERTIES Fortran_MODULE_DIRECTORY "${modules}" POSITION_INDEPENDENT_CODE ON)
  target_include_directories(bvp4_fortran PUBLIC "${modules}")
  target_link_libraries(bvp4_fortran INTERFACE $<LINK_ONLY:bvp4::bvp4> ${ARGN})
  # The folders of the headers go as plain flags: CMake's scanner of Fortran dependencies never finishes newer PETSc's headers.
  target_compile_options(bvp4_fortran PUBLIC "-I$<JOIN:$<FILTER:$<TARGET_PROPERTY:bvp4::bvp4,INTERFACE_INCLUDE_DIRECTORIES>,INCLUDE,.>,;-I>")
  target_compile_definitions(bvp4_fortran PUBLIC "$<TARGET_PROPERTY:bvp4::bvp4,INTERFACE_COMPILE_DEFINITIONS>")
  # PetscCall() makes long lines, and gfortran cannot tell that the kinds of older PETSc's macros are C's.
  target_compile_options(bvp4_fortran PUBLIC "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-ffree-line-length-none;-Wno-c-binding-type>")
  # Without optimization, gfortran takes the assignment that allocates an array for a use of its bounds.
  target_compile_options(bvp4_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endfunction()
