/* Twin of rtl/iz1991_password.v. */
#ifndef IZKEY_IZ1991_PASSWORD_H
#define IZKEY_IZ1991_PASSWORD_H

#include <stdbool.h>

typedef struct {
    bool wrong;
} iz1991_password;

static inline void iz1991_password_tick(iz1991_password *password, bool restart, bool judge,
                                        bool differs) {
    if (restart) {
        password->wrong = false;
    } else if (judge && differs) {
        password->wrong = true;
    }
}

#endif
