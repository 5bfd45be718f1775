cmake_minimum_required(VERSION 3.21)
project(bvp4 VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Linear fourth-order boundary value and eigenvalue problems for PETSc and SLEPc")

option(BVP4_WITH_SLEPC "Build the eigensolver if a matching SLEPc is found" ON)
option(BVP4_TESTS "Build the tests and the examples" ${PROJECT_IS_TOP_LEVEL})
option(BVP4_BENCHMARKS "Build the benchmarks, which the target `benchmark` runs" OFF)
option(BVP4_WERROR "Treat compiler warnings as errors" OFF)
option(BVP4_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo, Debug or MinSizeRel" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
endif()

include(GNUInstallDirs)
include(petsc-config/petsc.cmake)
include(petsc-config/compiler.cmake)

add_subdirectory(src)
include(petsc-config/install.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(petsc-config/package.cmake)
endif()

if(BVP4_TESTS OR BVP4_BENCHMARKS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
