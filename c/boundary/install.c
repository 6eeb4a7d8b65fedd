#include "boundary/install.h"

#include <SWI-Prolog.h>

__attribute__((visibility("default"))) install_t install_nonterm_core(void);

install_t install_nonterm_core(void) {
  install_store();
  install_terms();
  install_filters();
  install_unfolding();
  install_search();
  install_summary();
  install_levels();
  install_process();
}
