/* Marks the part of a program that axpsim measures when region.marks is true.
 *
 *     load_input();
 *     AXPSIM_BEGIN();
 *     solve();
 *     AXPSIM_END();
 *
 * Every visit counts, marks may nest, and they need not be in one function. Copy this file into any
 * C or C++ project: there is nothing to link.
 *
 * On an Alpha, a mark is one instruction that does nothing, in hardware and in any emulator. The
 * compiler moves no memory access across it, but may move work that stays in registers. For any
 * other processor, or with AXPSIM_NO_MARKS defined, a mark is nothing at all. */
#ifndef AXPSIM_H
#define AXPSIM_H

#if defined(AXPSIM_NO_MARKS) || !(defined(__alpha__) || defined(__alpha))
#define AXPSIM_BEGIN() ((void)0)
#define AXPSIM_END() ((void)0)
#elif defined(__GNUC__)
#define AXPSIM_BEGIN() __asm__ __volatile__("lda $31, 0x7a62($31)" : : : "memory")
#define AXPSIM_END() __asm__ __volatile__("lda $31, 0x7a65($31)" : : : "memory")
#else
#error "The marks need GCC's inline assembly. Use region.function, and define AXPSIM_NO_MARKS."
#endif

#endif
