/* Ending the command's process. The library never does this. */
#include "boundary/install.h"
#include "boundary/store.h"

#include <stdlib.h>

static foreign_t exit_at_once(term_t first, int arity, control_t control) {
  (void)arity;
  (void)control;
  int status = 0;
  if (!PL_get_integer_ex(first, &status))
    return FALSE;
  _Exit(status);
}

void install_process(void) {
  register_predicate("nonterm_core", "exit_at_once", 1, exit_at_once);
}
