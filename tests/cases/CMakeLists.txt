include(../command/script.cmake)

bvp4_add_script(cases_boundary_value test_cases.py RANKS 1 3 ARGUMENTS Cases.test_boundary_value)
if(BVP4_HAVE_SLEPC)
  bvp4_add_script(cases_eigenvalue test_cases.py RANKS 1 3 ARGUMENTS Cases.test_eigenvalue)
  if(BVP4_COMPLEX)
    bvp4_add_script(cases_eigenvalue_complex test_cases.py RANKS 1 3 ARGUMENTS Cases.test_eigenvalue_complex)
  endif()
endif()
