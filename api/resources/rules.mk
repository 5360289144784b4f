$(call objects_of,api/resources/headers.c): include/axpsim.h include/axpsim_module.h
