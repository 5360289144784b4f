$(call objects_of,api/resources/functions.c): include/axpsim.h
