#include "tools/tasks/replay/player.h"

#include "cmodel/bench/onewire_master.h"

#include <stdlib.h>

enum {
    SHORTEST_SENT_ZERO = 14500,      /* the datasheet's 15 us, as a coarse capture may show it */
    FAST_READERS_ZERO = 50 * US,     /* assumed until the reader has sent a ROM command */
    SHORTEST_ARRIVAL = 90 * US,      /* well above a chip's longest 0 */
    SHORTEST_TAKEN_RESET = 130 * US, /* a real chip may reset at any low too long for a slot */
    PROMPT = 15 * US,                /* a reader that starts this soon waited for the presence */
    IDLE = 1000 * US,
    LONGEST_BOUNCE = 1000 * US
};

static void measure(replay_player *player, time_kind kind, int64_t time) {
    time_range_add(&player->measured.ranges[kind], time);
}

/* Transactions. */

/* Whether the original was on the line. If it was not, our key is kept off it too. */
static bool is_attended(const played_transaction *current) {
    return current->opened_by == ANSWERED_RESET || current->opened_by == ARRIVAL;
}

static void play(virtual_keys *keys, played_transaction *done) {
    onewire_master master = {&keys->bus, onewire_standard_timing};
    onewire_reset(&master);
    for (size_t slot = 0; slot < done->heard.slots; slot++) {
        if (transaction_turn(&done->heard, slot) == TURN_KEY) {
            set_bit_at(done->ours, slot, onewire_read_bit(&master));
        } else {
            onewire_write_bit(&master, bit_at(done->heard.bytes, slot));
        }
    }
    virtual_keys_settle(keys);
}

static void close_transaction(replay_player *player, boundary closed_by) {
    played_transaction *done = &player->current;
    if (player->is_open) {
        done->closed_by = closed_by;
        memcpy(done->ours, done->heard.bytes, sizeof done->ours);
        if (is_attended(done)) {
            play(player->keys, done);
        }
        player->on_transaction(player->context, done);
    }
    player->is_open = false;
}

static void open_transaction(replay_player *player, boundary opened_by, const pulse *low) {
    close_transaction(player, opened_by);
    player->current = (played_transaction){
        .time = low->fall, .opened_by = opened_by, .paused = opened_by == RECORDING_EDGE};
    transaction_start(&player->current.heard, player->keys);
    player->when_idle = player->current;
    player->idle_until = low->rise;
    player->measured = (line_timing){0};
    player->is_open = true;
}

/* Slots. */

/* Notes a slot's time, or that its low is not the reader's, and returns its bit. */
static bool read_slot(replay_player *player, slot_turn turn, int64_t length) {
    /* A chip's 0 shows only if it outlasts the low with which the reader starts the slot. */
    const int64_t one = player->ones.most;
    bool bit = length < (one < 14 * US ? SHORTEST_SENT_ZERO : one + 4 * US);
    const int64_t readers_zero = player->zeros.seen ? player->zeros.least : FAST_READERS_ZERO;
    const bool is_chips = !bit && timing_is_chips_zero(length, readers_zero);
    if (turn == TURN_NOBODY) {
        player->current.stray_answer |= is_chips;
    } else if (turn == TURN_MASTER && is_chips) { /* or the reader was late in ending a 1 */
        player->current.unclear_low = true;
        bit = length < KEY_EARLIEST_SAMPLE;
    } else {
        const time_kind zero = turn == TURN_KEY ? TIME_ZERO_SENT : TIME_LONG_LOW;
        measure(player, bit ? TIME_SHORT_LOW : zero, length);
    }
    if (turn == TURN_MASTER && is_attended(&player->current) && length > player->longest_zero) {
        player->longest_zero = length;
    }
    player->previous_was_readers = turn == TURN_MASTER || bit;
    return bit;
}

/* Every ROM command has both 1s and 0s, so its lows can be told apart by comparing them. That way
 * a reader is understood, and its timing reported, even if our key would misread it. The 1s are
 * the lows near the shortest. If all eight are about equally long, there is no command. */
static void take_rom_command(replay_player *player) {
    const int64_t *lows = player->first_lows;
    time_range all = {0};
    time_range by_bit[2] = {{0}};
    for (unsigned slot = 0; slot < 8; slot++) {
        time_range_add(&all, lows[slot]);
    }
    for (unsigned slot = 0; slot < 8; slot++) {
        const bool bit = 2 * lows[slot] <= all.least + all.most && lows[slot] < all.least + 24 * US;
        time_range_add(&by_bit[bit], lows[slot]);
        transaction_take(&player->current.heard, bit || all.most - all.least < 8 * US);
    }
    if (player->current.heard.rom_size) {
        player->zeros = by_bit[0];
        player->ones = by_bit[1];
    }
    for (unsigned slot = 0; slot < 8; slot++) {
        read_slot(player, TURN_MASTER, lows[slot]);
    }
}

static void measure_start(replay_player *player, const pulse *low, slot_turn turn) {
    if (player->current.lows == 0 && player->current.opened_by == ANSWERED_RESET) {
        const int64_t wait = low->fall - player->reset.rise;
        const bool polls =
            low->fall - player->presence.rise <= PROMPT && wait < KEY_LATEST_PRESENCE_END + PROMPT;
        measure(player, polls ? TIME_POLLED_SLOT : TIME_FIRST_SLOT, wait);
    } else if (player->current.lows > 0 && turn != TURN_NOBODY) {
        measure(player, TIME_SLOT, low->fall - player->previous.fall);
        if (player->current.lows < 8 || player->previous_was_readers) {
            measure(player, TIME_RECOVERY, low->fall - player->previous.rise);
        }
    }
}

static void take_slot(replay_player *player, const pulse *low, slot_turn turn) {
    played_transaction *current = &player->current;
    measure_start(player, low, turn);
    if (current->lows < 8) {
        player->first_lows[current->lows] = pulse_length(low);
    } else {
        transaction_take(&current->heard, read_slot(player, turn, pulse_length(low)));
    }
    if (++current->lows == 8) {
        take_rom_command(player);
    }
    /* Lows after a pause may be bounce, so their times count only if they continue a command. */
    const bool has_meaning = current->heard.is_valid || current->heard.end > current->lows / 8;
    if (!current->paused || (current->lows % 8 == 0 && has_meaning)) {
        current->timing = player->measured;
    }
}

/* Resets and arrivals. */

static bool outlasts_zeros(const replay_player *player, const pulse *low) {
    return pulse_length(low) >= SHORTEST_ARRIVAL &&
           pulse_length(low) >= player->longest_zero * 5 / 4;
}

static bool is_reset(const replay_player *player, const pulse *low, const pulse *next) {
    const bool may_be_taken = low->cut || pulse_length(low) >= SHORTEST_TAKEN_RESET;
    return pulse_length(low) > KEY_LONGEST_SLOT ||
           (may_be_taken && pulse_is_presence(low, next) && outlasts_zeros(player, next));
}

static void take_reset(replay_player *player, const pulse *low, const pulse *next) {
    const bool answered = pulse_is_presence(low, next);
    open_transaction(player, answered ? ANSWERED_RESET : UNANSWERED_RESET, low);
    if (answered) {
        player->reset = *low;
        player->presence = *next;
        measure(player, TIME_PRESENCE_START, next->fall - low->rise);
        measure(player, TIME_PRESENCE_END, next->rise - low->rise);
    }
    if (!low->cut) {
        measure(player, TIME_RESET, pulse_length(low));
    }
    player->current.timing = player->measured;
}

/* Tells an arriving key's presence pulse from the reader's 0. The pulse follows an idle line, and
 * is as long as the last one. A low that fits both or neither is a 0 if it is the reader's turn. */
static bool is_arrival(const replay_player *player, const pulse *low, slot_turn turn) {
    const bool readers_turn = turn == TURN_MASTER && is_attended(&player->current);
    const bool fits_zero = player->longest_zero ? !outlasts_zeros(player, low) : readers_turn;
    const bool fits_presence = llabs(pulse_length(low) - pulse_length(&player->presence)) <= JITTER;
    const bool is_presence = fits_presence == fits_zero ? !readers_turn : fits_presence;
    return pulse_length(low) >= SHORTEST_ARRIVAL &&
           (turn == TURN_KEY || (player->current.paused && is_presence));
}

static void take_arrival(replay_player *player, const pulse *low) {
    if (low->fall - player->idle_until <= LONGEST_BOUNCE) {
        player->current = player->when_idle;
    } else {
        player->current.broken = true;
    }
    open_transaction(player, ARRIVAL, low);
    player->presence = *low;
}

static void take_low(replay_player *player, const pulse *low) {
    played_transaction *current = &player->current;
    if (!player->is_open) {
        open_transaction(player, RECORDING_EDGE, low);
    } else if (low->fall - player->previous.rise >= IDLE) {
        player->when_idle = *current;
        player->idle_until = low->fall;
        current->paused = true;
    }
    const slot_turn turn = transaction_turn(&current->heard, current->heard.slots);
    if (is_arrival(player, low, turn)) {
        take_arrival(player, low);
    } else {
        take_slot(player, low, turn);
    }
}

void player_take(void *context, const pulse *low, const pulse *next) {
    replay_player *player = context;
    if (player->is_open && low->rise == player->presence.rise) {
        player->idle_until = low->rise; /* it came with its reset */
    } else if (is_reset(player, low, next)) {
        take_reset(player, low, next);
    } else {
        take_low(player, low);
    }
    player->previous = *low;
    if (!next) {
        close_transaction(player, RECORDING_EDGE);
    }
}
