/* A draft replaces the earlier contents in each of its ways, and one that is discarded after Reserve leaves them alone. */
#include "output/draft.h"
#include <unistd.h>

typedef enum {
  LINKED,
  COPIED, /* as on a file system that cannot give a name to an open file */
  IN_PLACE
} Way;

static const char name[] = "draft.out", earlier[] = "earlier";

static PetscErrorCode Succeeds(int failure)
{
  PetscFunctionBeginUser;
  PetscCheck(!failure, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s", strerror(failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Replace(Way way, const char text[], PetscBool commit)
{
  BVP4Draft draft = {0};
  char      temporary[sizeof draft.temporary], found[64] = "";
  FILE     *file;

  PetscFunctionBeginUser;
  PetscCall(PetscFOpen(PETSC_COMM_SELF, name, "w", &file));
  (void)fputs(earlier, file);
  PetscCall(PetscFClose(PETSC_COMM_SELF, file));

  PetscCall(Succeeds(BVP4DraftLocate_Private(&draft, name)));
  draft.in_place = (PetscBool)(way != LINKED); /* it gets a file that cannot be linked */
  PetscCall(Succeeds(BVP4DraftOpen_Private(&draft)));
  draft.in_place = (PetscBool)(way == IN_PLACE);
  (void)fputs(text, draft.file);
  PetscCall(Succeeds(BVP4DraftFinish_Private(&draft)));
  PetscCall(Succeeds(BVP4DraftReserve_Private(&draft)));
  PetscCall(PetscStrncpy(temporary, draft.temporary, sizeof temporary));
  if (commit) PetscCall(Succeeds(BVP4DraftCommit_Private(&draft)));
  BVP4DraftDiscard_Private(&draft);

  PetscCall(PetscFOpen(PETSC_COMM_SELF, name, "r", &file));
  PetscCheck(fread(found, 1, sizeof found - 1, file), PETSC_COMM_SELF, PETSC_ERR_PLIB, "Way %d leaves an empty file", (int)way);
  PetscCall(PetscFClose(PETSC_COMM_SELF, file));
  PetscCheck(!strcmp(found, commit ? text : earlier), PETSC_COMM_SELF, PETSC_ERR_PLIB, "Way %d leaves \"%s\"", (int)way, found);
  PetscCheck(access(temporary, F_OK), PETSC_COMM_SELF, PETSC_ERR_PLIB, "Way %d leaves %s behind", (int)way, temporary);
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (int way = LINKED; way <= IN_PLACE; way++) {
    for (int commit = 0; commit < 2; commit++) {
      PetscCall(Replace((Way)way, "short", (PetscBool)commit));
      PetscCall(Replace((Way)way, "longer than before", (PetscBool)commit));
    }
  }
  PetscCall(PetscFinalize());
  return 0;
}
