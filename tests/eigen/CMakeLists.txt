if(NOT BVP4_HAVE_SLEPC)
  return()
endif()
include(../command/script.cmake)

foreach(subject spectra random modes interface)
  bvp4_add_executable(eigen_${subject} SOURCES ${subject}.c common.c)
endforeach()
foreach(subject spectra modes interface)
  bvp4_add_test(eigen_${subject} COMMAND eigen_${subject} RANKS 1 3)
endforeach()

# Quad arithmetic is about fifty times slower.
if(BVP4_QUAD)
  bvp4_add_test(eigen_random COMMAND eigen_random -count 6)
  bvp4_add_test(eigen_many COMMAND eigen_spectra -many 30)
else()
  bvp4_add_test(eigen_random COMMAND eigen_random)
  bvp4_add_test(eigen_random_few COMMAND eigen_random -first 1000 -count 5 RANKS 3)
  bvp4_add_test(eigen_many COMMAND eigen_spectra -many 200)
endif()

bvp4_add_script(eigen_command test_command.py)
bvp4_add_script(eigen_examples test_examples.py RANKS 1 3)
