/* Page faults are most of a short run's time, above all in a virtual machine. */
#pragma once

/* Has malloc serve its next few megabytes from huge pages, where the kernel offers them. Call it
 * once, with one thread, and after any fork. */
void heap_use_huge_pages(void);
