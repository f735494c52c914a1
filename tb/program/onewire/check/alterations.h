/* X(ALTERATION, the line of `izkey check` that must then differ). */
#ifndef IZKEY_ALTERATIONS_H
#define IZKEY_ALTERATIONS_H

#define ALTERATIONS(X)                                                                             \
    X(READ_ROM_HAS_BAD_CRC, "Read ROM sends the code that Search ROM finds")                       \
    X(MATCH_NEVER_SELECTS, "Match ROM selects the key")                                            \
    X(MATCH_IGNORES_CRC, "Match ROM with another code leaves the key silent")                      \
    X(SKIP_IS_UNKNOWN, "Skip ROM selects the key")                                                 \
    X(SEARCH_IGNORES_LAST_BIT, "A search that takes another path leaves the key silent")           \
    X(SEARCH_DOES_NOT_SELECT, "A memory command may follow Search ROM")                            \
    X(READ_ROM_DOES_NOT_SELECT, "A memory command may follow Read ROM")                            \
    X(MISSES_RESET_WHILE_SENDING_0, "A reset in mid-byte starts a new transaction")                \
    X(TIMES_OUT, "A transaction goes on after a pause")                                            \
    X(PAD_HAS_STUCK_BIT, "The scratchpad holds 64 bytes, with no stuck bit")                       \
    X(PAD_WRITE_STARTS_AT_0, "Write Scratchpad starts at its address")                             \
    X(PAD_READ_STARTS_AT_0, "Read Scratchpad starts at its address")                               \
    X(PAD_READ_RUNS_ON, "Read Scratchpad is silent past 3Fh")                                      \
    X(PAD_WRITE_WRAPS, "Write Scratchpad does not wrap past 3Fh")                                  \
    X(RESET_COMPLETES_BYTE, "A byte cut short by a reset is dropped")                              \
    X(ID_FOLLOWS_ADDRESS, "Read Subkey sends the same ID from any address")                        \
    X(NO_DECOY, "A wrong password gets decoy data")                                                \
    X(DECOY_IS_RANDOM, "The same wrong password gets the same decoy")                              \
    X(DECOY_IGNORES_OFFER, "Another wrong password gets another decoy")                            \
    X(DECOY_RUNS_ON, "The decoy is silent past 3Fh")                                               \
    X(DECOY_IS_A_STREAM, "The decoy has a fixed byte for each address")                            \
    X(DECOY_HAS_PERIOD_16, "The decoy is balanced, with no short period")                          \
    X(DECOY_IS_MOSTLY_ZEROS, "The decoy is balanced, with no short period")                        \
    X(DECOY_USES_PASSWORD, "The decoy depends on nothing stored")                                  \
    X(NEW_PASSWORD_IS_DROPPED, "Write Password sets the ID and the password")                      \
    X(NEW_ID_GOES_EVERYWHERE, "Write Password does not change the other subkeys' IDs")             \
    X(DATA_IS_NOT_ERASED, "Write Password erases the data")                                        \
    X(ID_CHECK_SKIPS_A_BYTE, "Write Password with one wrong ID bit does nothing")                  \
    X(DATA_IS_ERASED_LAST, "Write Password erases as soon as the ID matches")                      \
    X(NEW_ID_IS_STORED_WHOLE, "Write Password stores each byte as it comes")                       \
    X(WRITE_PASSWORD_RUNS_ON, "Write Password ignores bytes after its last")                       \
    X(OLD_ID_STAYS, "Write Password erases the old ID and password too")                           \
    X(OLD_PASSWORD_STAYS, "Write Password erases the old ID and password too")                     \
    X(SUBKEY_ERASES_TO_FF, "The bytes that Write Password erases are 00h")                         \
    X(SUBKEY_HAS_STUCK_BIT, "A subkey holds 48 bytes, with no stuck bit")                          \
    X(WRITE_SENDS_NO_ID, "Write Subkey sends the ID first")                                        \
    X(WRITE_STARTS_AT_10, "Write Subkey starts at its address")                                    \
    X(READ_STARTS_AT_10, "Read Subkey starts at its address")                                      \
    X(READ_CHECK_SKIPS_A_BYTE, "A password with one wrong bit reads no data")                      \
    X(WRITE_CHECK_SKIPS_A_BYTE, "A password with one wrong bit writes nothing")                    \
    X(READ_RUNS_ON, "Read Subkey is silent past 3Fh")                                              \
    X(WRITE_WRAPS, "Write Subkey does not wrap past 3Fh")                                          \
    X(WHOLE_COPY_SKIPS_ID, "Copy moves the whole scratchpad to the subkey")                        \
    X(BLOCKS_6_AND_7_ARE_SWAPPED, "Copy moves each of the eight blocks alone")                     \
    X(COPY_ERASES_NOTHING, "Copy erases just that block of the scratchpad")                        \
    X(COPY_ERASES_EVERYTHING, "Copy erases just that block of the scratchpad")                     \
    X(COPY_WAITS_FOR_A_SLOT, "Copy completes even if a reset follows at once")                     \
    X(COPY_ACKNOWLEDGES, "Copy is silent after its last byte")                                     \
    X(COPY_CHECK_SKIPS_A_BYTE, "Copy with one wrong password bit does nothing")                    \
    X(SELECTOR_CHECK_SKIPS_A_BYTE, "Copy with one wrong selector bit does nothing")                \
    X(PAD_ERASES_TO_55, "The bytes that Copy erases are 00h")                                      \
    X(KNOWS_OLD_READ_ROM, "An unknown ROM command leaves the key silent")                          \
    X(KNOWS_FUNCTION_AA, "An unknown function does nothing")                                       \
    X(WRITE_IGNORES_COMPLEMENT, "A command with a bad complement does nothing")                    \
    X(READS_FROM_BELOW_10, "A command with an unsuitable address does nothing")                    \
    X(COPY_IGNORES_ADDRESS, "A command with an unsuitable address does nothing")

#define ALTERATION_NAME(name, line) name,
/* The last one is for a test of its own: a write that runs on into the next bank. */
typedef enum { ALTERATIONS(ALTERATION_NAME) UNALTERED, WRITES_SPILL } alteration;

#endif
