/* A beam on [0, length] as plain numbers, which are written as text for the solver and read as they are by the oracle:

     (EI (u'' - kappa - w0''))'' + (P u')' + k u = q + lambda (m u - (G u')')

   All are doubles in every build, and the text has enough digits to denote them exactly. */
#pragma once

#include "property/random.h"
#include <bvp4.h>

enum {
  MAX_ROWS = 64,
  MAX_BEAM_JOINTS = 32
};

/* Functions of z = (x - centre) / width. */
typedef enum {
  FLAT,     /* 0 */
  RAMP,     /* min(1, max(0, z)) */
  TANH,     /* (1 + tanh(z)) / 2 */
  LOGISTIC, /* 1 / (1 + exp(-z)) */
  GAUSSIAN, /* exp(-z^2) */
  SECH,     /* 1 / cosh(z)^2 */
  LORENTZ,  /* 1 / (1 + z^2) */
  ARC,      /* sqrt(max(0, 1 - z^2)) */
  SINE,     /* sin(z) */
  TABLE     /* the profile is linear between its rows instead */
} Shape;

/* The function unit (1 + height shape)^power, which is absent if the unit is 0. A negative width mirrors it. */
typedef struct {
  double unit;
  Shape  shape;
  double height, centre, width;
  int    power; /* 0 stands for 1 */
  int    rows;
  double x[MAX_ROWS], value[MAX_ROWS]; /* two rows with the same x are a jump */
} Profile;

typedef enum {
  STIFFNESS,   /* EI */
  AXIAL,       /* P, positive in compression */
  FOUNDATION,  /* k */
  MASS,        /* m */
  BUCKLING,    /* G */
  LOAD,        /* q */
  CURVATURE,   /* kappa */
  CROOKEDNESS, /* w0, which must be a SINE */
  PROFILES
} Role;

/* An end or an inner point. Only an end may hold the slope. A spring is the term spring delta(x - place) (u + settlement). */
typedef struct {
  double    x;
  PetscBool holds_u, holds_slope, hinge;
  double    force, couple, spring, settlement;
} Joint;

typedef struct {
  double  length;
  Profile profiles[PROFILES];
  int     njoints;
  Joint   joints[MAX_BEAM_JOINTS]; /* ascending, from one end to the other */
} Beam;

/* Random doubles: in [low, high), and 10 to such a power. */
double    Between(Random *random, double low, double high);
double    Decades(Random *random, double low, double high);
PetscBool OneIn(Random *random, PetscInt count);

/* Draws named ends, and a few supports and hinges. With `plain_joints`, half the inner joints are neither. */
void BeamDrawJoints(Random *random, PetscBool plain_joints, Beam *beam);

/* The texts that state a beam. */
typedef struct {
  char definitions[4096], tables[256], interval[64], equation[4096], conditions[4096];
  char stem[64]; /* of the tables' files */
} BeamText;

/* Writes the texts, and the tables as files in the working folder, and gives them to the solver. */
PetscErrorCode BeamState(const Beam *beam, PetscInt seed, BVP4 bvp, BeamText *text);

/* Prints the command that solves the same problem, with these further options. */
PetscErrorCode BeamPrintCommand(const BeamText *text, const char options[]);

PetscErrorCode BeamRemoveTables(const Beam *beam, const BeamText *text);

/* An error handler that prints the message and returns, so that one problem does not end a run of many. */
PetscErrorCode BeamShowError(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code, PetscErrorType type,
                             const char *message, void *ctx);

typedef struct {
  PetscInt  first, count, family; /* the number of families stands for each in turn */
  PetscReal narrowest;
  PetscBool verbose;
} Settings;

/* Lets the options change the settings, runs each seed, and counts those that fail. */
typedef PetscErrorCode SeedFn(const Settings *settings, PetscInt seed, PetscBool *failed);
PetscErrorCode         BeamRunSeeds(PetscInt nfamilies, const char *const families[], Settings *settings, SeedFn *run, PetscInt *failures);
