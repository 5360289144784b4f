#include "api/resources/routes.h"

#include <string.h>

#include "api/auth/caller.h"
#include "api/resources/artifacts.h"
#include "api/resources/catalogue.h"
#include "api/resources/compare.h"
#include "api/resources/experiment.h"
#include "api/resources/experiment_list.h"
#include "api/resources/functions.h"
#include "api/resources/gate.h"
#include "api/resources/gate_changes.h"
#include "api/resources/gate_post.h"
#include "api/resources/headers.h"
#include "api/resources/list_query.h"
#include "api/resources/metrics.h"
#include "api/resources/outputs.h"
#include "api/resources/pages.h"
#include "api/resources/samples.h"
#include "api/resources/series.h"
#include "api/resources/series_changes.h"
#include "api/resources/status.h"
#include "api/resources/sweep_bundle.h"
#include "api/resources/sweeps.h"
#include "api/submit/body_limits.h"
#include "experiment/catalogue.h"

/* Needs no token. Health probes and the dashboard's files would drown the rest of the log. */
/* It ends the path of a route that takes a definition, but creates nothing. */
#define CHECK "/check"
#define PUBLIC .role = ROLE_ANYONE, .quiet = true

static const Route api_routes[] = {
    {"POST", "/v1/experiments", post_experiment, .body = definition_body, .query = {"wait"}},
    {"POST", "/v1/experiments" CHECK, check_experiment, .body = definition_body},
    {"GET", "/v1/experiments", list_experiments, .query = {LIST_QUERY_NAMES},
     .repeatable = "label"},
    {"GET", "/v1/experiments/{id}", get_experiment, .query = {"wait"}},
    {"DELETE", "/v1/experiments/{id}", .handler = delete_experiment},
    {"POST", "/v1/experiments/{id}/cancel", .handler = cancel_experiment},
    {"GET", "/v1/experiments/{id}/stdout", get_stdout, .query = {"wait"}},
    {"GET", "/v1/experiments/{id}/stderr", get_stderr, .query = {"wait"}},
    {"GET", "/v1/experiments/{id}/samples", get_samples, .query = {"wait", "format"}},
    {"GET", "/v1/experiments/{id}/functions", get_functions,
     .query = {"wait", "format", "baseline"}},
    {"GET", "/v1/experiments/{id}/files", list_files, .query = {"wait"}},
    {"GET", "/v1/experiments/{id}/files/{name}", get_file, .query = {"wait"}},

    {"POST", "/v1/sweeps", post_sweep, .body = definition_body, .query = {"wait"}},
    {"POST", "/v1/sweeps" CHECK, check_sweep, .body = definition_body},
    {"GET", "/v1/sweeps", list_sweeps, .query = {"owner", "before", "limit"}},
    {"GET", "/v1/sweeps/{id}", get_sweep, .query = {"wait", "format"}},
    {"DELETE", "/v1/sweeps/{id}", .handler = delete_sweep},
    {"GET", "/v1/sweeps/{id}/samples", get_sweep_samples, .query = {"wait", "format"}},
    {"GET", "/v1/sweeps/{id}/bundle", get_sweep_bundle, .query = {"wait"}},
    {"POST", "/v1/sweeps/{id}/cancel", .handler = cancel_sweep},
    {"GET", "/v1/compare", get_comparison, .query = {COMPARE_QUERY_NAMES}, .repeatable = "label"},

    {"POST", "/v1/gates", post_gate, .body = definition_body, .query = {GATE_QUERY_NAMES}},
    {"GET", "/v1/gates", list_gates, .query = {"series", GATE_LIST_NAMES}},
    {"GET", "/v1/gates/{id}", get_gate, .query = {GATE_QUERY_NAMES}},
    {"DELETE", "/v1/gates/{id}", .handler = delete_gate},
    {"POST", "/v1/gates/{id}/accept", .handler = accept_gate},
    {"POST", "/v1/gates/{id}/pin", .handler = pin_gate},
    {"DELETE", "/v1/gates/{id}/pin", .handler = unpin_gate},
    {"POST", "/v1/gates/{id}/cancel", .handler = cancel_gate},
    {"GET", "/v1/series", list_series, .query = {"before", "limit"}},
    {"GET", "/v1/series/{name}", get_series, .query = {"format", GATE_LIST_NAMES}},
    {"PATCH", "/v1/series/{name}", patch_series, .body = json_body},
    {"DELETE", "/v1/series/{name}", .handler = delete_series},

    {"POST", "/v1/artifacts", post_artifact, .body = file_body, .query = {"name"}},
    {"GET", "/v1/artifacts/{sha256}", .handler = get_artifact},

    {"GET", "/v1/options", .handler = get_options},
    {"GET", "/v1/policies", .handler = list_policies},
    {"GET", "/v1/presets", .handler = list_presets},
    {"GET", "/v1/examples", .handler = list_examples},
    {"GET", "/v1/workers", .handler = list_workers},
    {"GET", "/v1/queue", .handler = get_queue},
    {"GET", "/v1/session", get_session, PUBLIC},

    {"GET", "/healthz", get_health, PUBLIC},
    {"GET", "/metrics", get_metrics, .quiet = true},
    {"GET", "/axpsim.h", get_marks_header, PUBLIC},
    {"GET", "/axpsim_module.h", get_module_header, PUBLIC},
    {"GET", "/openapi.yaml", get_openapi, PUBLIC},
    {"GET", "/", get_index, PUBLIC},
    {"GET", "/docs", get_index, PUBLIC},
    {"GET", "/assets/{name}", get_asset, PUBLIC},
    {0},
};

Server *api_serve(const Listener *listener, const Service *service, Error *error)
{
    const HttpSettings *http = &service->http;
    ServerSpec spec = {.routes = api_routes,
                       .service = service,
                       .access = access_by_tokens(http->quotas),
                       .database_url = service->database_url,
                       .require_tokens = http->require_tokens,
                       .tls_certificate = http->tls_certificate,
                       .tls_key = http->tls_key,
                       .connections = http->connections,
                       .patience = http->patience};
    return server_start(listener, &spec, error);
}

static cJSON *route_to_json(const Route *route)
{
    cJSON *json = cJSON_CreateObject();
    json_set_text(json, "method", route->method);
    json_set_text(json, "path", route->path);
    json_set_text(json, "role", role_name(route_role(route)));
    cJSON_AddBoolToObject(json, "creates",
                          route->body == definition_body && !strstr(route->path, CHECK));
    cJSON *query = json_set(json, "query", cJSON_CreateArray());
    for (const char *const *name = route->query; *name; name++)
        cJSON_AddItemToArray(query, json_text(*name));
    return json;
}

cJSON *routes_describe(void)
{
    cJSON *description = cJSON_CreateObject();
    cJSON *routes = json_set(description, "routes", cJSON_CreateArray());
    for (const Route *route = api_routes; route->method; route++)
        cJSON_AddItemToArray(routes, route_to_json(route));
    json_set(description, "definition", catalogue_definition_schema());
    json_set(description, "limits", options_schema(limit_options));
    return description;
}
