include(support.cmake)

# Each folder holds the tests of one subject, written with the functions of support.cmake.
file(GLOB lists CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  if(BVP4_BENCHMARKS OR NOT folder STREQUAL "benchmark")
    add_subdirectory(${folder})
  endif()
endforeach()
