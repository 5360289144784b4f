/* The strongly connected components of a directed graph: its largest sets of nodes that all reach
 * each other. In a call graph they are recursions, and in a flow graph loops. */
#pragma once

#include <stddef.h>

typedef struct {
    size_t from, to;
} Arc;

typedef struct {
    size_t count;
    size_t *of_node; /* an arc never leads to a component with a higher number */
    size_t *order;   /* the nodes by rising component */
} Components;

Components components_find(size_t node_count, const Arc *arcs, size_t arc_count);
void components_free(Components *components);
