#include "cli/remote/experiment.h"

#include <inttypes.h>
#include <unistd.h>

#include "cli/remote/job.h"
#include "guest/files/path.h"

#define EXPERIMENT "/v1/experiments/%" PRIu64

static bool pass_stream(RemoteJob *job, int stream, const char *name, Error *error)
{
    Buffer bytes = {0};
    bool fetched = client_get(&job->client, &bytes, error, EXPERIMENT "/%s", job->id, name);
    if (fetched)
        console_write(job->client.console, stream, buffer_bytes(&bytes));
    buffer_free(&bytes);
    return fetched;
}

static bool save_file(RemoteJob *job, const char *name, OutputFolder *folder, Error *error)
{
    if (!path_check_input(name ? name : "", error))
        return error_set(error, ERROR_INPUT, "the server lists a file that cannot be saved: %s",
                         error->message);
    Buffer escaped = {0}, contents = {0};
    client_escape(&job->client, name, &escaped);
    bool fetched = client_get(&job->client, &contents, error, EXPERIMENT "/files/%s", job->id,
                              buffer_text(&escaped));
    if (fetched)
        output_folder_save(folder, &(GuestFile){.path = name, .contents = buffer_bytes(&contents)});
    buffer_free(&escaped);
    buffer_free(&contents);
    return fetched;
}

static bool save_files(RemoteJob *job, OutputFolder *folder, Error *error)
{
    cJSON *list = client_get_json(&job->client, error, EXPERIMENT "/files", job->id);
    bool saved = list != NULL;
    const cJSON *file;
    cJSON_ArrayForEach(file, json_get(list, "items")) saved =
        saved && save_file(job, json_get_text(file, "name"), folder, error);
    cJSON_Delete(list);
    return saved;
}

static bool fetch_samples(RemoteJob *job, Outcome *outcome, Error *error)
{
    cJSON *list = client_get_json(&job->client, error, EXPERIMENT "/samples", job->id);
    outcome->samples = cJSON_DetachItemFromObject(list, "items");
    cJSON_Delete(list);
    return list != NULL;
}

static bool fetch_outcome(RemoteJob *job, const Arguments *arguments, Outcome *outcome,
                          Error *error)
{
    if (!cJSON_IsObject(json_get(job->state, "result"))) {
        Failure cancelled = {.error = {ERROR_CANCELLED, "", "the run was cancelled on the server"}};
        if (!json_get_text(job->state, "failure.message"))
            json_set(job->state, "failure", failure_to_json(&cancelled));
        return true;
    }
    outcome->result = cJSON_DetachItemFromObject(job->state, "result");
    if (arguments->samples_path && !fetch_samples(job, outcome, error))
        return false;
    if (!arguments->functions_path && !arguments->hottest)
        return true;
    outcome->functions = client_get_json(&job->client, error, EXPERIMENT "/functions", job->id);
    return outcome->functions != NULL;
}

cJSON *remote_experiment_run(const Composition *composition, Console *console, OutputFolder *folder,
                             Outcome *outcome, Error *error)
{
    RemoteJob job = {.noun = "experiment"};
    bool fetched = remote_job_run(&job, composition, console, error) &&
                   pass_stream(&job, STDOUT_FILENO, "stdout", error) &&
                   pass_stream(&job, STDERR_FILENO, "stderr", error) &&
                   save_files(&job, folder, error) &&
                   fetch_outcome(&job, composition->arguments, outcome, error);
    cJSON *experiment = fetched ? cJSON_Duplicate(job.state, true) : NULL;
    remote_job_close(&job);
    return experiment;
}
