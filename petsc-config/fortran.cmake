# The target bvp4::fortran of this build, if PETSc has Fortran modules. As the top project, bvp4 looks for a compiler only to build its
# tests and its example; inside another project, that project decides whether there is Fortran.

include(petsc-config/bvp4Fortran.cmake)

# PETSc's error macros call MPI from Fortran, which has libraries of its own.
bvp4_petsc_variable(mpi_flags PETSC_EXTERNAL_LIB_BASIC)
list(FILTER mpi_flags INCLUDE REGEX "^-L|^-lmpi.")
bvp4_resolve_libraries(BVP4_FORTRAN_LIBRARIES ${mpi_flags})

set(BVP4_PETSC_HAS_FORTRAN 0)
if(EXISTS "${BVP4_PETSC_PREFIX}/include/petscsnes.mod")
  set(BVP4_PETSC_HAS_FORTRAN 1)
endif()
if(BVP4_PETSC_HAS_FORTRAN AND BVP4_TESTS AND PROJECT_IS_TOP_LEVEL)
  include(CheckLanguage)
  if(NOT CMAKE_Fortran_COMPILER)
    unset(CMAKE_Fortran_COMPILER CACHE) # one may have been installed since
    check_language(Fortran)
  endif()
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
  endif()
endif()
if(BVP4_PETSC_HAS_FORTRAN AND CMAKE_Fortran_COMPILER_LOADED)
  bvp4_add_fortran("${PROJECT_SOURCE_DIR}/src/bindings/fortran/bvp4.F90" ${BVP4_FORTRAN_LIBRARIES})
elseif(BVP4_TESTS)
  message(STATUS "Fortran: this PETSc has no modules, or there is no compiler, so its example is left out")
endif()
