/* Decodes a transaction slot by slot, starting at its reset. It finds the commands and their
 * fields, and tells whether the master or the key sends in each slot. */
#ifndef IZKEY_TRANSACTION_H
#define IZKEY_TRANSACTION_H

#include "tools/base/bytes.h"
#include "tools/base/protocol.h"
#include "tools/tasks/virtual_keys.h"

/* A search, then the longest memory command. */
enum { TRANSACTION_BYTES = SEARCH_SIZE + OPENING_SIZE + BANK_SIZE };

typedef struct {
    size_t start, size; /* in a transaction's `bytes` */
} span;

typedef struct {
    const virtual_keys *keys;
    size_t slots;
    uint8_t bytes[TRANSACTION_BYTES];   /* a bit for each slot, as the line showed it; then 1s */
    uint8_t answers[TRANSACTION_BYTES]; /* a 1 for each slot in which a key speaks */
    size_t end;                         /* the bytes that the commands so far call for */

    size_t rom_size;               /* the ROM command with its code; 0 if it is no known one */
    const izkey_key *key;          /* the one key that it selected, or NULL */
    const command_layout *command; /* or NULL, if no known code has followed */
    bool is_valid;                 /* its address and complement are right, so the rest is set: */
    unsigned bank, address;
    span fields[FIELD_KINDS];  /* empty, if the command lacks one */
    uint8_t before[BANK_SIZE]; /* that bank of `key` when the command began */
} transaction;

/* It is nobody's turn once the command is over, or if our keys ignore it. */
typedef enum { TURN_MASTER, TURN_KEY, TURN_NOBODY } slot_turn;

void transaction_start(transaction *heard, const virtual_keys *keys);
void transaction_take(transaction *heard, bool bit);
slot_turn transaction_turn(const transaction *heard, size_t slot);

/* The 64 bits after the ROM command, or those that the master chose in a search. */
uint64_t transaction_rom_code(const transaction *heard);

/* The part of a field that has been sent so far, in whole bytes. */
span transaction_field(const transaction *heard, command_field_kind kind);

/* Whether the master has given a whole password, or ID, that is not `key`'s. */
bool transaction_is_refused(const transaction *heard);

/* Copy Scratchpad's block, or ALL_BLOCKS; -1 if there is no known selector. */
int transaction_block(const transaction *heard);

#endif
