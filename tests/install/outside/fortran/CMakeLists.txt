# A user's project in Fortran alone.
cmake_minimum_required(VERSION 3.21)
project(beam LANGUAGES Fortran)

find_package(bvp4 0.2 REQUIRED COMPONENTS fortran)
add_executable(beam "${SOURCE}")
target_link_libraries(beam PRIVATE bvp4::fortran)
