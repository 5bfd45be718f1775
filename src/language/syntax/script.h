/* The parser acts on the stack of forms through steps, and can keep them as a script. When a constant changes, the script is played
   in place of reading the text again, and the result is that of the text with the new number typed in.

   A value may change how the text is read: (k*x)(2) is a product if k = 0, and else ambiguous. So each step notes all that the
   parser may ask about its result, and a script whose steps come out otherwise fails. Whatever fails is then read from the text. */
#pragma once

#include "language/syntax/lexer.h"
#include "language/tables/cells.h"

typedef struct Step Step;
typedef void        Action(Parser *p, const Step *step);

struct Step {
  Action     *act;
  int         form; /* where its result starts on the stack */
  int         n;    /* the rest is for the action to use as it likes */
  const char *at;
  union {
    const void *data;
    Twofold     value;
    int         range[2];
  };
  int top, shape; /* of the stack after it, and of its result */
};

/* Takes the step unless something has failed, and adds it to the parser's script, if there is one. */
PETSC_INTERN void BVP4Do_Private(Parser *p, Step step);

/* The script keeps a copy of the definitions, which is the text to read. */
PETSC_INTERN PetscErrorCode BVP4ScriptCreate_Private(const char definitions[], Script **script, const char *copy[]);
PETSC_INTERN PetscErrorCode BVP4ScriptDestroy_Private(Script **script);

/* These enclose the formula of a definition. A name is given only if that is a constant, which may then be bound to a number. */
PETSC_INTERN int  BVP4ScriptBeginFormula_Private(Parser *p);
PETSC_INTERN void BVP4ScriptEndFormula_Private(Parser *p, int begin, const Token *name);

/* Ends the recording. */
PETSC_INTERN void BVP4ScriptClose_Private(Parser *p);
PETSC_INTERN void BVP4ScriptPlay_Private(Parser *p, const Script *script);

/* Gives a constant a finite value, and makes the definitions that say so, to be freed with PetscFree(). They are NULL if the script
   knows no such constant. */
PETSC_INTERN PetscErrorCode BVP4ScriptBind_Private(Script *script, const char name[], PetscScalar value, char *definitions[]);

#define Do(p, ...) BVP4Do_Private(p, (Step){__VA_ARGS__})
