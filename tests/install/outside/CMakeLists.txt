# A user's project: it names bvp4's target and nothing of PETSc, SLEPc or MPI.
cmake_minimum_required(VERSION 3.21)
project(outside LANGUAGES C)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(bvp4 GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(bvp4)
else()
  find_package(bvp4 0.1 REQUIRED COMPONENTS ${COMPONENTS})
endif()

add_executable(outside outside.c)
target_link_libraries(outside PRIVATE bvp4::bvp4)
