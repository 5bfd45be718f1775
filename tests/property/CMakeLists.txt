bvp4_add_executable(honest_estimate SOURCES honest_estimate.c manufactured.c random.c)

# Quad arithmetic is done in software, and so gets fewer problems.
if(BVP4_QUAD)
  set(count 40)
else()
  set(count 300)
endif()
bvp4_add_test(property_adaptive COMMAND honest_estimate -count ${count} RANKS 1 3)
bvp4_add_test(property_fixed COMMAND honest_estimate -first 1000 -count ${count} -fixed RANKS 1 3)

bvp4_add_executable(property_inner SOURCES inner_conditions.c random.c)
bvp4_add_test(property_inner COMMAND property_inner -count ${count} RANKS 1 3)

# Beams stated as text, against an oracle in long double.
set(oracle beam.c oracle.c oracle_count.c oracle_solve.c random.c)
bvp4_add_executable(property_oracle SOURCES oracle_check.c ${oracle})
bvp4_add_test(property_oracle COMMAND property_oracle)

if(BVP4_QUAD)
  set(beams 16)
  set(modes 6)
else()
  set(beams 200)
  set(modes 48)
endif()
bvp4_add_executable(property_beams SOURCES beams.c ${oracle})
bvp4_add_test(property_beams COMMAND property_beams -count ${beams} RANKS 1 3)
if(BVP4_HAVE_SLEPC)
  bvp4_add_executable(property_modes SOURCES modes.c ${oracle})
  bvp4_add_test(property_modes COMMAND property_modes -count ${modes} RANKS 1 3)
endif()
