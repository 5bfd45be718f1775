bvp4_add_executable(honest_estimate SOURCES honest_estimate.c manufactured.c)

# Quad arithmetic is done in software, and so gets fewer problems.
if(BVP4_QUAD)
  set(count 40)
else()
  set(count 300)
endif()
bvp4_add_test(property_adaptive COMMAND honest_estimate -count ${count} RANKS 1 3)
bvp4_add_test(property_fixed COMMAND honest_estimate -first 1000 -count ${count} -fixed RANKS 1 3)
