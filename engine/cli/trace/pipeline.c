/* The format `kanata`: the region in detail, stage by stage. */
#include "cli/trace/format.h"
#include "sim/kanata.h"

enum { STEP = 1 << 16 };

static void write_text(void *file, Bytes text)
{
    trace_file_write(file, text);
}

void pipeline_write_trace(Sim *sim, TraceFile *file)
{
    Kanata *kanata = kanata_begin(sim, 0, SIM_TO_END, (KanataSink){write_text, file});
    while (!trace_file_failed(file) && sim_detail(sim, STEP, NULL))
        continue;
    kanata_finish(kanata);
}
