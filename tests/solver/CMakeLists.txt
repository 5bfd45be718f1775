bvp4_add_executable(solver_kernels INTERNAL SOURCES kernels.c typed.c ../object/fixture.c)
foreach(name match adaptivity singular beam matrices scan nodes ends)
  bvp4_add_executable(solver_${name} SOURCES ${name}.c typed.c ../object/fixture.c)
endforeach()

bvp4_add_test(solver_kernels COMMAND solver_kernels RANKS 1 2)
bvp4_add_test(solver_match COMMAND solver_match RANKS 1 2 3 5)
bvp4_add_test(solver_adaptivity COMMAND solver_adaptivity RANKS 1 3)
foreach(name singular beam matrices scan nodes ends)
  bvp4_add_test(solver_${name} COMMAND solver_${name} RANKS 1 3)
endforeach()

# Its counts of panels and rounds are those that double precision needs.
if(NOT BVP4_QUAD)
  bvp4_add_executable(solver_safeguards SOURCES safeguards.c typed.c ../object/fixture.c)
  bvp4_add_test(solver_safeguards COMMAND solver_safeguards RANKS 1 3)
endif()

bvp4_add_executable(solver_border INTERNAL SOURCES border.c typed.c ../object/fixture.c)
bvp4_add_test(solver_border COMMAND solver_border RANKS 1 3)
