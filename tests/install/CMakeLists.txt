# What a user gets from installing bvp4, and from the set-up behind `make`.

set(settings "BVP4_SOURCE=${PROJECT_SOURCE_DIR}" "BVP4_BUILD=${PROJECT_BINARY_DIR}" "BVP4_CMAKE=${CMAKE_COMMAND}"
  "BVP4_CPACK=${CMAKE_CPACK_COMMAND}" "BVP4_LIBDIR=${CMAKE_INSTALL_LIBDIR}" "BVP4_HAVE_SLEPC=${BVP4_HAVE_SLEPC}" "CC=${CMAKE_C_COMPILER}"
  "BVP4_FORTRAN=$<$<TARGET_EXISTS:bvp4_fortran>:${CMAKE_Fortran_COMPILER}>"
  "PETSC_DIR=${PETSC_DIR}" "PETSC_ARCH=${PETSC_ARCH}" "SLEPC_DIR=${SLEPC_DIR}")

function(add_install_test name class)
  bvp4_add_test(install_${name} COMMAND "${BVP4_PYTHON}" -m unittest ${class} WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    LABELS install TIMEOUT 900 ENVIRONMENT ${settings})
  set_tests_properties(install_${name} PROPERTIES RESOURCE_LOCK install_manifest)
endfunction()

# A program without the sanitizers cannot load a library that has them, and an absolute LIBDIR would escape the test's prefix.
if(BVP4_SANITIZE OR NOT PROJECT_IS_TOP_LEVEL OR NOT TARGET bvp4_command OR IS_ABSOLUTE "${CMAKE_INSTALL_LIBDIR}")
  return()
endif()
add_install_test(prefix test_installed.Prefix)

# The rest is slow, or the same for every PETSc, so it runs on Debian's default alone.
if(BVP4_PETSC_PREFIX MATCHES "^/usr/lib/petscdir/petsc[0-9.]+/.*-real$")
  add_install_test(deb test_installed.DebianPackage)
  add_install_test(tarball test_installed.SourceTarball)
  add_install_test(fetch_content test_installed.FetchContent)
  add_install_test(pip test_pip)
  add_install_test(setup test_setup)
  add_install_test(configure test_configure)
endif()
