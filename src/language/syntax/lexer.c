/* Tokens, including the characters that word processors and papers put in place of the plain ones. */
#include "language/syntax/lexer.h"

static const struct {
  const char *text;
  int         kind, count;
  const char *name;
} spellings[] = {
  {"**", '^', 0, NULL},
  {"==", '=', 0, NULL},
  {"\"", '\'', 2, NULL},
  {"\u2032", '\'', 1, NULL}, /* primes */
  {"\u2033", '\'', 2, NULL},
  {"\u2034", '\'', 3, NULL},
  {"\u2057", '\'', 4, NULL},
  {"\u02B9", '\'', 1, NULL},
  {"\u02BA", '\'', 2, NULL},
  {"\u02BC", '\'', 1, NULL},
  {"\u00B4", '\'', 1, NULL}, /* acute accent */
  {"\u2018", '\'', 1, NULL}, /* curly quotes */
  {"\u2019", '\'', 1, NULL},
  {"\u201C", '\'', 2, NULL},
  {"\u201D", '\'', 2, NULL},
  {"\u2212", '-', 0, NULL}, /* minus, hyphens and dashes */
  {"\u2010", '-', 0, NULL},
  {"\u2011", '-', 0, NULL},
  {"\u2012", '-', 0, NULL},
  {"\u2013", '-', 0, NULL},
  {"\u2014", '-', 0, NULL},
  {"\u00D7", '*', 0, NULL}, /* cross, dots and star */
  {"\u00B7", '*', 0, NULL},
  {"\u22C5", '*', 0, NULL},
  {"\u2217", '*', 0, NULL},
  {"\u00F7", '/', 0, NULL},
  {"\u00B2", TOKEN_SUPERSCRIPT, 2, NULL},
  {"\u00B3", TOKEN_SUPERSCRIPT, 3, NULL},
  {"\u2074", TOKEN_SUPERSCRIPT, 4, NULL},
  {"\u00A0", ' ', 0, NULL}, /* spaces that do not break, thin ones and invisible ones */
  {"\u2009", ' ', 0, NULL},
  {"\u202F", ' ', 0, NULL},
  {"\u200B", ' ', 0, NULL},
  {"\uFEFF", ' ', 0, NULL},
  {"\u03C0", TOKEN_NAME, 0, "pi"},
  {"\u03BB", TOKEN_NAME, 0, "lambda"},
  {"\u03B4", TOKEN_NAME, 0, "delta"},
  {"\u221E", TOKEN_NAME, 0, "infinity"},
};

/* ASCII letters, the underscore, and the Greek letters, which UTF-8 writes CE 91 to CF BF. */
static size_t LetterLength(const char text[])
{
  const unsigned char *c = (const unsigned char *)text;

  if ((c[0] >= 'a' && c[0] <= 'z') || (c[0] >= 'A' && c[0] <= 'Z') || c[0] == '_') return 1;
  if (c[0] != 0xCE && c[0] != 0xCF) return 0;
  if (c[0] == 0xCE && c[1] < 0x91) return 0;
  return ContinuesCharacter(text[1]) ? 2 : 0;
}

size_t BVP4NameLength_Private(const char text[])
{
  size_t length = LetterLength(text);

  for (size_t more = length; more; length += more) more = IsDigit(text[length]) ? 1 : LetterLength(text + length);
  return length;
}

/* Reads a token that has another spelling, and returns its length in the source, or 0. */
static size_t Respell(const char text[], size_t name_length, Token *token)
{
  const PetscBool doubled = (PetscBool)((text[0] == '*' || text[0] == '=') && text[1] == text[0]);

  if ((unsigned char)text[0] < 0x80 && !doubled && text[0] != '"') return 0;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(spellings); k++) {
    const size_t length = strlen(spellings[k].text);

    if (strncmp(text, spellings[k].text, length) != 0 || name_length > length) continue;
    token->kind = spellings[k].kind;
    token->name = spellings[k].name;
    token->length = token->name ? (int)strlen(token->name) : spellings[k].count;
    return length;
  }
  return 0;
}

static size_t ReadNumber(Parser *p, const char text[])
{
  Twofold value;
  size_t  length = BVP4ReadNumber_Private(text, &value);

  if (!length) return 0;
  if (!IsFinite(value.high)) Fail(p->g, text, "this number is too large to be finite at the working precision");
  p->token.kind = TOKEN_NUMBER;
  p->token.value = value;
  if (text[length] != 'i' || BVP4NameLength_Private(text + length) != 1) return length;
#if defined(PETSC_USE_COMPLEX)
  p->token.value = Times(value, Exactly(PetscCMPLX(0, 1)));
#else
  Fail(p->g, text, "an imaginary number needs a build with complex scalars (VARIANT=complex)");
#endif
  return length + 1;
}

static PetscBool IsPunctuation(char c)
{
  if (c >= '\'' && c <= '/') return (PetscBool)(c != '.'); /* ' ( ) * + , - / */
  return (PetscBool)(c == '=' || c == ';' || c == '^' || c == '[' || c == ']' || c == '{' || c == '}');
}

static size_t ReadToken(Parser *p, const char text[])
{
  const size_t name = BVP4NameLength_Private(text);
  size_t       length;

  p->token = (Token){.kind = (unsigned char)text[0], .at = text, .length = 1};
  if (!text[0]) return 0;
  length = Respell(text, name, &p->token);
  if (!length && (IsDigit(text[0]) || text[0] == '.')) length = ReadNumber(p, text);
  if (length) return length;
  if (name) {
    p->token = (Token){.kind = TOKEN_NAME, .at = text, .name = text, .length = (int)name};
    return name;
  }
  if (IsPunctuation(text[0])) return 1;
  if (strchr("\t\n\r\v\f", text[0])) p->token.kind = ' ';
  else if (text[0] == '|') Fail(p->g, text, "write an absolute value as abs(...)");
  else if (text[0] == '<' || text[0] == '>') Fail(p->g, text, "there are no comparisons; step(x - c) is 0 before c and 1 from c on");
  else Fail(p->g, text, "this character is not part of the language");
  return 1;
}

void BVP4ParserAdvance_Private(Parser *p)
{
  p->last = p->next;
  do {
    while (*p->next == ' ') p->next++;
    p->next += ReadToken(p, p->next);
  } while (p->token.kind == ' ');
  if (p->g->failed) p->token.kind = TOKEN_END;
}

void BVP4ParserStart_Private(Parser *p, const char text[])
{
  p->next = text;
  p->depth = p->place_depth = 0;
  BVP4ParserAdvance_Private(p);
}

void BVP4ParserUnexpected_Private(Parser *p, const char wanted[])
{
  const int kind = p->token.kind;

  if (kind == TOKEN_END) Fail(p->g, p->token.at, "the text ends where %s should come", wanted);
  else if (!p->depth && (kind == ')' || kind == ']' || kind == '}')) Fail(p->g, p->token.at, "this bracket was never opened");
  else if (AtDecimalComma(p)) Fail(p->g, p->token.at, "expected %s; the decimal mark is a point", wanted);
  else Fail(p->g, p->token.at, "expected %s", wanted);
}
