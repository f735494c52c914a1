#ifndef IZKEY_RULINGS_TEST_H
#define IZKEY_RULINGS_TEST_H

#include <check.h>

void add_rulings_tests(TCase *tests);

#endif
