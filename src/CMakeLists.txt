file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.c)
list(FILTER sources EXCLUDE REGEX "^cli/")
if(NOT BVP4_HAVE_SLEPC)
  list(FILTER sources EXCLUDE REGEX "^eigen/")
endif()

# A kernel is compiled once for each instruction set, and the library chooses among them at run time.
if(BVP4_GNU_FLAGS AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(x86_kernels 1)
else()
  list(FILTER sources EXCLUDE REGEX "_avx(2|512)\\.c$")
endif()
set(flags_portable "")
set(flags_avx2 -mavx2 -mfma)
set(flags_avx512 -mavx512f -mavx512dq -mavx512vl -mfma)
foreach(source IN LISTS sources)
  if(BVP4_GNU_FLAGS AND source MATCHES "_(portable|avx2|avx512)\\.c$")
    set_property(SOURCE "${source}" PROPERTY COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O3> -ffp-contract=fast ${flags_${CMAKE_MATCH_1}})
  endif()
endforeach()

# The objects stand apart from the shared library so that tests can reach private functions.
add_library(bvp4_objects OBJECT ${sources})
set_target_properties(bvp4_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
if(BVP4_PETSC_VISIBILITY) # otherwise PETSC_EXTERN does not make a symbol visible
  set_target_properties(bvp4_objects PROPERTIES C_VISIBILITY_PRESET hidden)
endif()
target_include_directories(bvp4_objects PUBLIC "${PROJECT_SOURCE_DIR}/include" "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(bvp4_objects PUBLIC $<$<BOOL:${x86_kernels}>:BVP4_HAVE_X86_KERNELS>)

add_library(bvp4 SHARED $<TARGET_OBJECTS:bvp4_objects>)
add_library(bvp4::bvp4 ALIAS bvp4)
set_target_properties(bvp4 PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(bvp4 PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  set(exports "${PROJECT_SOURCE_DIR}/petsc-config/exports.map")
  target_link_options(bvp4 PRIVATE "LINKER:--version-script=${exports}" $<$<NOT:$<BOOL:${BVP4_SANITIZE}>>:LINKER:--no-undefined>)
  set_target_properties(bvp4 PROPERTIES LINK_DEPENDS "${exports}")
endif()

foreach(target bvp4_objects bvp4)
  target_include_directories(${target} SYSTEM PUBLIC ${BVP4_PETSC_INCLUDE_DIRS})
  target_compile_definitions(${target} PUBLIC $<$<BOOL:${BVP4_HAVE_SLEPC}>:BVP4_HAVE_SLEPC>)
  target_link_libraries(${target} PUBLIC ${BVP4_PETSC_LIBRARIES} PRIVATE ${BVP4_LAPACK_LIBRARIES})
endforeach()

# The command uses the public interface, and its own copy of the text decoder to read options files.
file(GLOB command_sources CONFIGURE_DEPENDS cli/*.c)
if(command_sources)
  add_executable(bvp4_command ${command_sources} decode.c)
  target_include_directories(bvp4_command PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
  target_link_libraries(bvp4_command PRIVATE bvp4)
  file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
  set_target_properties(bvp4_command PROPERTIES OUTPUT_NAME bvp4 BUILD_RPATH_USE_ORIGIN ON
    INSTALL_RPATH "$<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/${bin_to_lib}" INSTALL_RPATH_USE_LINK_PATH ON)
endif()
