# What `cmake --install` lays down. Every file finds the others by relative paths, so the prefix may be chosen late or moved.

include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/bvp4")
set(fortran_dir "${CMAKE_INSTALL_DATADIR}/bvp4")
set(generated "${PROJECT_BINARY_DIR}/package")

install(TARGETS bvp4 EXPORT bvp4Targets)
if(TARGET bvp4_command)
  install(TARGETS bvp4_command)
endif()
if(BVP4_HAVE_SLEPC)
  install(DIRECTORY include/ TYPE INCLUDE FILES_MATCHING PATTERN "*.h")
else()
  install(DIRECTORY include/ TYPE INCLUDE FILES_MATCHING PATTERN "*.h" PATTERN "*eigen*.h" EXCLUDE)
endif()
install(FILES src/bindings/fortran/bvp4.F90 DESTINATION "${fortran_dir}")
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN CMakeLists.txt EXCLUDE)

install(EXPORT bvp4Targets NAMESPACE bvp4:: DESTINATION "${package_dir}")
configure_package_config_file(petsc-config/bvp4Config.cmake.in "${generated}/bvp4Config.cmake" INSTALL_DESTINATION "${package_dir}"
  PATH_VARS fortran_dir)
write_basic_package_version_file("${generated}/bvp4ConfigVersion.cmake" COMPATIBILITY SameMajorVersion)
install(FILES "${generated}/bvp4Config.cmake" "${generated}/bvp4ConfigVersion.cmake" petsc-config/bvp4Fortran.cmake
  DESTINATION "${package_dir}")

# bvp4.pc spells out PETSc's flags. `Requires: PETSc` would take whichever PETSc pkg-config meets first, which need not be
# the one that the library was built on, and would leave out MPI.
function(bvp4_write_pc file)
  file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
  list(TRANSFORM BVP4_PETSC_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE cflags)
  if(BVP4_HAVE_SLEPC)
    list(APPEND cflags -DBVP4_HAVE_SLEPC)
  endif()
  set(libs "")
  foreach(library IN LISTS BVP4_PETSC_LIBRARIES)
    if(library MATCHES "^(/.*)/lib([^/]+)\\.(so|dylib)$")
      if(NOT CMAKE_MATCH_1 IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
        list(APPEND libs "-L${CMAKE_MATCH_1}" "-Wl,-rpath,${CMAKE_MATCH_1}")
      endif()
      set(library "-l${CMAKE_MATCH_2}")
    endif()
    list(APPEND libs "${library}")
  endforeach()
  list(REMOVE_DUPLICATES libs)
  list(JOIN cflags " " cflags)
  list(JOIN libs " " libs)
  configure_file(petsc-config/bvp4.pc.in "${file}" @ONLY)
endfunction()

bvp4_write_pc("${generated}/bvp4.pc")
install(FILES "${generated}/bvp4.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
