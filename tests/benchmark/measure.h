/* The parts of the program `measure`. Each prints Markdown, unless it says otherwise. */
#pragma once

#include "runner_bvp4.h"

typedef struct {
  int       ids[PROBLEMS], count; /* -problem */
  PetscReal seconds;              /* -seconds: for each thing that is timed */
  PetscInt  panels;               /* -panels: the largest partition */
  Choice    tuned[PROBLEMS];
  bool      inaccurate; /* a solve has missed its accuracy, so its time means nothing */
} Plan;

PetscErrorCode Race(Plan *plan);
PetscErrorCode Untuned(Plan *plan);
PetscErrorCode Limits(Plan *plan);
PetscErrorCode Blocks(Plan *plan);
PetscErrorCode Transposes(Plan *plan);
PetscErrorCode Loop(Plan *plan);
PetscErrorCode Tune(Plan *plan);
PetscErrorCode Scaling(Plan *plan);
PetscErrorCode Flatness(Plan *plan);
PetscErrorCode NewLoad(Plan *plan);
PetscErrorCode Ranks(Plan *plan);
PetscErrorCode Cases(Plan *plan);
PetscErrorCode Precision(Plan *plan);

/* R after the runner's last solve. Above `target`, the program will end with status 1. */
double CheckedError(Plan *plan, int id, const Runner *runner, double target);
