# CPack's source tarball, and its binary package: a .deb on Debian's PETSc, whose packages it can depend on, else a tarball.

set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_VENDOR "The bvp4 project")
set(CPACK_PACKAGE_CONTACT "The bvp4 project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION "A C library and a command that solve linear fourth-order differential equations by the\nmethod of Leeb and Rokhlin.")

# The tarball takes the project's own files and folders, whatever else lies in the checkout.
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME "bvp4-${PROJECT_VERSION}")
set(CPACK_SOURCE_INSTALLED_DIRECTORIES "")
foreach(folder .ci docs examples include petsc-config src tests)
  list(APPEND CPACK_SOURCE_INSTALLED_DIRECTORIES "${PROJECT_SOURCE_DIR}/${folder}" "/${folder}")
endforeach()
list(APPEND CPACK_SOURCE_INSTALLED_DIRECTORIES "${PROJECT_BINARY_DIR}/package/top" /)
file(GLOB top RELATIVE "${PROJECT_SOURCE_DIR}" CMakeLists.txt Makefile pyproject.toml *.md LICENSE* .clang-* .gitignore .ruff.toml)
foreach(file IN LISTS top)
  configure_file("${file}" "package/top/${file}" COPYONLY)
endforeach()
set(CPACK_SOURCE_IGNORE_FILES "/__pycache__(/|$)" "~$")

set(CPACK_GENERATOR TGZ)
if(BVP4_PETSC_PREFIX MATCHES "^/usr/lib/petscdir/petsc(64)?.*-(real|complex)$")
  set(debian "${CMAKE_MATCH_1}-${CMAKE_MATCH_2}")
  set(CPACK_GENERATOR DEB)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS mpi-default-bin)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libpetsc${debian}-dev, libslepc${debian}-dev") # to compile against the headers
endif()

include(CPack)
