/* The names that the user defines. */
#pragma once

#include "language/syntax/lexer.h"

PETSC_INTERN void              BVP4NamesClear_Private(Parser *p);
PETSC_INTERN const Definition *BVP4NamesFind_Private(const Parser *p, const Token *name);
/* Names the form on top of the stack, where it stays. */
PETSC_INTERN void BVP4NamesDefine_Private(Parser *p, const Token *name, int form, PetscBool callable);
PETSC_INTERN void BVP4NamesUnknown_Private(Parser *p, const Token *name);

PETSC_INTERN PetscBool BVP4NameIsReserved_Private(const Token *name);

/* Whether a name without a definition is the unknown. If the texts have no u, that is the one such name that carries primes. */
PETSC_INTERN PetscBool BVP4NameIsUnknown_Private(Parser *p, const Token *name);

/* Whether the language has a meaning for the name, even one that a definition may replace. */
PETSC_INTERN PetscBool BVP4NameIsBuiltIn_Private(const Token *name);
