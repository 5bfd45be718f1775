bvp4_add_executable(honest_estimate SOURCES honest_estimate.c manufactured.c)

# Quad arithmetic is done in software, and so gets fewer problems.
if(BVP4_QUAD)
  set(count 40)
else()
  set(count 300)
endif()
bvp4_add_test(property_adaptive COMMAND honest_estimate -count ${count} RANKS 1 3)
bvp4_add_test(property_fixed COMMAND honest_estimate -first 1000 -count ${count} -fixed RANKS 1 3)

# High tension on panels so wide that the factors are no inverse, although the corrections of the solution itself converge.
foreach(seed 2113 11151 23783 26001 100267 121863)
  bvp4_add_test(property_wide_panels_${seed} COMMAND honest_estimate -first ${seed} -count 1 -fixed)
endforeach()
