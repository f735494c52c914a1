#include "tools/formats/capture/vcd.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>

/* sigrok makes a sample of each tick, so a finer one only slows it. Its decoders need to see the
 * line idle before the first edge and after the last. */
enum { TICK_NS = 100, MARGIN_NS = 100000 };

static void print_time(const vcd_trace *trace, uint64_t time_ns) {
    fprintf(trace->stream, "#%" PRIu64 "\n", (time_ns - trace->start_ns) / TICK_NS);
}

static void on_edge(void *context, uint64_t time_ns, bool level) {
    const vcd_trace *trace = context;
    print_time(trace, time_ns);
    fprintf(trace->stream, "%d!\n", level);
}

/* Someone else's VCD may be a capture that cannot be made again, so only our own header will do. */
static bool is_our_trace(const char *path, const report *at) {
    FILE *old = fopen(path, "r");
    if (!old) {
        return report_errno(at, "open");
    }
    char last = 0;
    bool ours = fscanf(old, "$version izkey %*s $end $timescale %*s ns $end $scope module bus %c",
                       &last) == 1;
    bool readable = !ferror(old) || report_errno(at, "read");
    fclose(old);
    return readable &&
           (ours ||
            report_error(at, "exists and is not a VCD trace from izkey; choose another name"));
}

/* Sets trace->stream, or says why it cannot. */
static void open_trace(vcd_trace *trace, const char *path) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (exists ? S_ISREG(status.st_mode) : errno == ENOENT) {
        if ((!exists || status.st_size == 0 || is_our_trace(path, &trace->at)) &&
            file_draft_start(&trace->draft, path, exists, &trace->at)) {
            trace->stream = trace->draft.stream;
        }
    } else if (!exists || !(trace->stream = fopen(path, "r+"))) {
        report_print(&trace->at, "", "cannot write: %s", strerror(errno));
    }
}

bool vcd_start(vcd_trace *trace, const char *path, onewire_bus *bus, const report *to) {
    *trace = (vcd_trace){.bus = bus, .start_ns = bus->time_ns, .at = report_about(to, path)};
    open_trace(trace, path);
    if (!trace->stream) {
        return false;
    }
    fprintf(trace->stream,
            "$version izkey " IZKEY_VERSION " $end\n$timescale %d ns $end\n"
            "$scope module bus $end\n$var wire 1 ! dq $end\n$upscope $end\n$enddefinitions $end\n",
            TICK_NS);
    on_edge(trace, bus->time_ns, onewire_bus_level(bus));
    bus->on_edge = on_edge;
    bus->edge_context = trace;
    onewire_bus_drive(bus, false, MARGIN_NS);
    return true;
}

bool vcd_finish(vcd_trace *trace, bool keep) {
    onewire_bus_drive(trace->bus, false, MARGIN_NS);
    trace->bus->on_edge = NULL;
    print_time(trace, trace->bus->time_ns);
    if (!trace->draft.stream) {
        bool complete = !ferror(trace->stream);
        return (fclose(trace->stream) == 0 && complete) || report_errno(&trace->at, "write");
    }
    if (keep) {
        return file_draft_commit(&trace->draft, &trace->at);
    }
    file_draft_discard(&trace->draft);
    return true;
}
