/* Tokens, and the state of the parser that reads them. */
#pragma once

#include "language/graph/failure.h"
#include "language/tables/number.h"

/* Other tokens are their own character: + - * / ^ ' = , ; and the brackets. */
enum {
  TOKEN_END = 0,
  TOKEN_NUMBER = 256,
  TOKEN_NAME,
  TOKEN_SUPERSCRIPT
};

typedef struct {
  const char *at;   /* in the source */
  const char *name; /* not terminated; "pi" for the Greek letter */
  int         kind;
  int         length; /* of the name; for a prime, how many it stands for */
  Twofold     value;
} Token;

typedef struct {
  const char *name;
  int         length, next; /* in the same hash bucket */
  int         first;        /* of the bucket that has the number of this entry: the array is its own hash table */
  int         form, nterms; /* at the bottom of the stack */
  PetscBool   callable;     /* written name(x) */
  PetscBool   varies;       /* its formula names x or u, even if these cancel */
  PetscBool   constant;     /* its formula names nothing but constants */
  PetscBool   yields;       /* it is a header of a table, whose name a later definition may take */
} Definition;

enum {
  SHOWN_BYTES = 60
};

typedef struct BVP4TextScript Script;

typedef struct {
  Graph      *g;
  Token       token;
  const char *last; /* the end of the token before */
  const char *next; /* the text after the token */
  int         depth;
  int         place_depth; /* that of the innermost bracket that holds a place, where a sign may come last; or 0 */
  PetscBool   lenient;     /* an unknown name is taken for a table that was not given */
  Token       unknown;     /* the first such name */
  PetscBool   varies;      /* x or u was named since this was last cleared */
  PetscBool   constant;    /* and only constants were named since this was last set */
  const char *spaced;      /* the last product outside brackets that was written with a space alone */
  const char *texts[3];    /* the equation, the conditions and the definitions, until they have been searched for the unknown's name */
  Name        free;        /* a defined constant that becomes a scalar */
  struct {
    int                count;
    const char *const *at;     /* where each is defined, or NULL */
    PetscScalar       *values; /* which are set for these, and given for lambda after them; NULL if there are no parameters */
  } parameters;
  const char *lambda; /* where lambda was last met */

  Definition *definition;
  int         ndefinitions, room;

  Script *script; /* which is being recorded, or NULL */
  void   *client; /* for the actions of whoever uses the parser */
} Parser;

PETSC_INTERN void   BVP4ParserStart_Private(Parser *p, const char text[]);
PETSC_INTERN void   BVP4ParserAdvance_Private(Parser *p);
PETSC_INTERN size_t BVP4NameLength_Private(const char text[]);
/* Fails on the current token, where `wanted` should have come. */
PETSC_INTERN void BVP4ParserUnexpected_Private(Parser *p, const char wanted[]);

static inline PetscBool IsName(const Token *token, const char name[])
{
  return (PetscBool)(token->kind == TOKEN_NAME && (size_t)token->length == strlen(name) && !memcmp(token->name, name, strlen(name)));
}

static inline PetscBool IsCalled(const Token *token, Name name)
{
  return (PetscBool)(token->kind == TOKEN_NAME && name.text && token->length == name.length &&
                     !memcmp(token->name, name.text, (size_t)name.length));
}

static inline PetscBool IsOpening(int kind)
{
  return (PetscBool)(kind == '(' || kind == '[' || kind == '{');
}

/* Whether the token is a comma that a digit follows, as in 2,5. */
static inline PetscBool AtDecimalComma(const Parser *p)
{
  return (PetscBool)(p->token.kind == ',' && IsDigit(p->next[0]));
}

/* For "%.*s": how much of a name a message shows. */
static inline int Shown(const Token *name)
{
  return PetscMin(name->length, SHOWN_BYTES);
}

static inline PetscBool Accept(Parser *p, int kind)
{
  if (p->g->failed || p->token.kind != kind) return PETSC_FALSE;
  BVP4ParserAdvance_Private(p);
  return PETSC_TRUE;
}

static inline void Expect(Parser *p, int kind, const char wanted[])
{
  if (!Accept(p, kind)) BVP4ParserUnexpected_Private(p, wanted);
}
