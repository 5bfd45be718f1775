/* The parts of the bvp4 command. */
#pragma once

#include "compat.h"
#include <bvp4.h>

/* Exit statuses. An error raised with PetscCheck() ends in one message and BVP4_EXIT_BAD_INPUT. */
enum {
  BVP4_EXIT_SOLVED = 0,
  BVP4_EXIT_BAD_INPUT = 1,
  BVP4_EXIT_NOT_SOLVED = 2 /* also the status of the error PETSC_ERR_NOT_CONVERGED */
};

/* Collective. Solves a problem in which lambda occurs, prints its summary, writes its files and sets the exit status. */
PetscErrorCode BVP4CommandEigen(BVP4 bvp, int *status);

/* Collective. The same for -bvp4_sweep. */
PetscErrorCode BVP4CommandSweep(BVP4 bvp, int *status);

/* Whether the summary is to be printed as text, which it is unless its JSON goes to standard output. */
PetscBool BVP4CommandWantsText(void);

/* Prints "error: " and a message on this rank's standard error. */
void BVP4CommandPrintError(const char format[], ...) PETSC_ATTRIBUTE_FORMAT(1, 2);

/* Collective. Refuses any -bvp4_match_ option that the solve did not read; call it before writing files. */
PetscErrorCode BVP4CommandCheckUnused(void);

/* Before MPI starts: spares a process that runs alone the search for networks, unless the user has settings for that. */
void BVP4CommandTuneStartup(void);

/* Before PETSc starts: makes errors silent, and keeps the first for BVP4CommandConclude(). */
PetscErrorCode BVP4CommandCatchErrors(void);

/* Every rank calls it once, whether it failed or not. Prints the one message, and returns the status that all ranks share. */
int BVP4CommandConclude(MPI_Comm comm, PetscErrorCode error, int status);

/* An option and its value, or with a NULL name the path of an options file. */
typedef struct {
  const char *name, *value;
} BVP4Argument;

/* Before PETSc starts: sorts the command line into arguments, and copies to `early` the words that PETSc must see as it starts.
   `arguments` has room for argc entries and `early` for 2 argc + 2. It cuts a word name=value in two. */
void BVP4CommandSplit(int argc, char *argv[], int *count, BVP4Argument arguments[], int *nearly, char *early[]);

/* Collective. Inserts the arguments in their order, so that later ones win. */
PetscErrorCode BVP4CommandInsertAll(int count, const BVP4Argument arguments[]);

/* Whether a word is surely an option's name, and so not a value that begins with a minus. */
PetscBool BVP4CommandIsSurelyOption(const char word[]);

/* Whether the word after this option is its value. `name` is that of an option; `word` may be NULL. */
PetscBool BVP4CommandIsValue(const char name[], const char word[]);

/* Collective. Checks an argument and puts it, or the options in its file, into the database. Messages begin with `where`. */
PetscErrorCode BVP4CommandInsert(BVP4Argument argument, const char where[], int depth);
/* Collective. The same for an option that names no such file. */
PetscErrorCode BVP4CommandInsertOption(BVP4Argument argument, const char where[]);

/* Collective. Refuses -bvp4_ options that do not exist, wherever they came from. */
PetscErrorCode BVP4CommandCheckNames(void);

/* Collective. Prints a warning for each other option that nothing has read, or that the solver's partition has no use for. */
PetscErrorCode BVP4CommandWarnUnused(BVP4 bvp);

/* Notes that a file was read as options. */
void BVP4CommandNoteInput(const char path[]);

/* Collective. Refuses an output option that names such a file. */
PetscErrorCode BVP4CommandSpareInputs(void);

/* Leaves a failure to print on standard output for BVP4CommandCheckPrinted() to find. */
void BVP4CommandDeferPrintErrors(void);

/* Collective. Raises an error if anything that was printed has failed to reach standard output. */
PetscErrorCode BVP4CommandCheckPrinted(void);

/* Collective. Print how the command is called; and the summary of -help, or with -help all every option. */
PetscErrorCode BVP4CommandUsage(void);
PetscErrorCode BVP4CommandHelp(BVP4 bvp);
/* The text of that summary. */
const char *BVP4CommandSummary(void);

/* Notes the present -bvp4_define, before another replaces it. */
PetscErrorCode BVP4CommandNoteDefinitions(void);
/* Adds a line to an error message that misses a name which was dropped in that way. */
void BVP4CommandExplainDropped(const char message[]);

/* nonlinear.c */
PetscErrorCode BVP4CommandNonlinear(BVP4 bvp);
