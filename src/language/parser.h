/* From text to linear forms.

     sum      product {("+" | "-") product}
     product  signed {("*" | "/") signed}
     signed   {"+" | "-"} power
     power    postfix ["^" signed]
     postfix  (number | name | "(" sum ")") {prime} ["(" sum {"," sum} ")" {prime}] */
#pragma once

#include "language/form.h"

/* Other tokens are their own character: + - * / ^ ' = , ; and the brackets. */
enum {
  TOKEN_END = 0,
  TOKEN_NUMBER = 256,
  TOKEN_NAME,
  TOKEN_SUPERSCRIPT
};

typedef struct {
  int         kind;
  const char *at;     /* in the source */
  const char *name;   /* not terminated; "pi" for the Greek letter */
  int         length; /* of the name; for a prime, how many it stands for */
  PetscScalar value;
} Token;

typedef struct {
  const char *name;
  int         length, next; /* in the same hash bucket */
  int         form, nterms; /* at the bottom of the stack */
  PetscBool   callable;     /* written name(x) */
} Definition;

enum {
  NAME_BUCKETS = 4096
};

typedef struct {
  Graph      *g;
  Token       token;
  const char *next; /* the text after the token */
  int         depth;
  PetscBool   lenient; /* an unknown name is taken for a table that was not given */
  Token       unknown; /* the first such name */
  const char *lambda;  /* where lambda was last met */
  Definition *definition;
  int         ndefinitions, room, bucket[NAME_BUCKETS];
} Parser;

/* lexer.c */
PETSC_INTERN void   BVP4ParserStart_Private(Parser *p, const char text[]);
PETSC_INTERN void   BVP4ParserAdvance_Private(Parser *p);
PETSC_INTERN size_t BVP4NameLength_Private(const char text[]);
/* Fails on the current token, where `wanted` should have come. */
PETSC_INTERN void BVP4ParserUnexpected_Private(Parser *p, const char wanted[]);

/* parser.c. A sum is pushed as a collected form, which is returned. */
PETSC_INTERN int       BVP4ParseSum_Private(Parser *p);
PETSC_INTERN PetscReal BVP4ParseReal_Private(Parser *p, const char what[], PetscReal *size);
/* Pops a form that must be a function of x alone, because it is `what`. */
PETSC_INTERN int BVP4PopFunction_Private(Parser *p, int form, const char *at, const char what[]);

/* functions.c */
typedef struct Builtin      Builtin;
PETSC_INTERN const Builtin *BVP4BuiltinFind_Private(const Token *name);
PETSC_INTERN const char    *BVP4BuiltinName_Private(int index);
PETSC_INTERN const char    *BVP4OperationName_Private(Op op);
/* Parses the bracket of arguments, and pushes the result. */
PETSC_INTERN void BVP4BuiltinCall_Private(Parser *p, const Builtin *builtin, const char *at, int primes);

/* names.c */
PETSC_INTERN void              BVP4NamesClear_Private(Parser *p);
PETSC_INTERN const Definition *BVP4NamesFind_Private(const Parser *p, const Token *name);
/* Names the form on top of the stack, where it stays. */
PETSC_INTERN void BVP4NamesDefine_Private(Parser *p, const Token *name, int form, PetscBool callable);
PETSC_INTERN void BVP4NamesUnknown_Private(Parser *p, const Token *name);
/* Reads "name =" or "name(x) =", and stops at the equals sign. */
PETSC_INTERN Token BVP4ParseLeftSide_Private(Parser *p, PetscBool *callable);
PETSC_INTERN void  BVP4ParseDefinitions_Private(Parser *p, const char text[]);

/* table.c. The function that the text of a file tabulates, and the tables of an option; the second is collective. */
PETSC_INTERN int  BVP4TableParse_Private(Graph *g, const char path[], const char text[]);
PETSC_INTERN void BVP4ParseTables_Private(MPI_Comm comm, Parser *p, const char list[]);

static inline PetscBool IsName(const Token *token, const char name[])
{
  return (PetscBool)(token->kind == TOKEN_NAME && (size_t)token->length == strlen(name) && !memcmp(token->name, name, strlen(name)));
}

/* For "%.*s": a message shows at most this much of a name. */
static inline int Shown(const Token *name)
{
  return PetscMin(name->length, 60);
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
