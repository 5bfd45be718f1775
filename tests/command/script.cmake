include_guard()

# bvp4_add_script(<name> <file> [RANKS <count>...] [ARGUMENTS <argument>...] [ENVIRONMENT <name=value>...])
#
# Adds a test for each count of ranks that runs a Python file written on harness.py.
function(bvp4_add_script name file)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "RANKS;ARGUMENTS;ENVIRONMENT")
  if(NOT arg_RANKS)
    set(arg_RANKS 1)
  endif()
  foreach(ranks IN LISTS arg_RANKS)
    if(ranks EQUAL 1)
      set(test ${name})
    elseif(BVP4_HAVE_MPI)
      set(test ${name}_np${ranks})
    else()
      continue()
    endif()
    bvp4_add_test(${test} COMMAND "${BVP4_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/${file}" ${arg_ARGUMENTS} LABELS command
      ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_FUNCTION_LIST_DIR}" "BVP4_COMMAND=$<TARGET_FILE:bvp4_command>" BVP4_RANKS=${ranks}
        BVP4_QUAD=${BVP4_QUAD} BVP4_COMPLEX=${BVP4_COMPLEX} BVP4_HAVE_SLEPC=${BVP4_HAVE_SLEPC} ${arg_ENVIRONMENT})
    set_tests_properties(${test} PROPERTIES PROCESSORS ${ranks})
  endforeach()
endfunction()
