// SPDX-License-Identifier: GPL-2.0-only
#include "slurm.h"

#include "cli/results/manifest.h"
#include "cli/scenario/plugins.h"
#include "cli/support/files.h"
#include "cli/support/process.h"
#include "cli/support/text.h"
#include "messages.h"

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

std::string
WriteSlurmScript(const SweepOptions& options, size_t tasks)
{
    const fs::path folder = fs::absolute(options.folder);
    std::vector<std::string> words = {FindThisProgram(),
                                      "sweep",
                                      fs::absolute(options.scenario),
                                      "--out",
                                      folder};
    for (const fs::path& plugin : ListPlugins())
    {
        words.insert(words.end(), {"--plugin", plugin});
    }
    for (const std::string& change : options.overrides)
    {
        words.insert(words.end(), {"--set", change});
    }
    // No user's text goes in an #SBATCH line, since Slurm does not read those as a shell would.
    const std::string script =
        "#!/bin/sh\n"
        "# Add your site's options, such as --time and --partition, to the sbatch command.\n"
        "# Submitting this again makes only the runs that are still missing.\n"
        "#SBATCH --job-name=hdr-sweep\n"
        "#SBATCH --array=0-" +
        std::to_string(tasks - 1) +
        "\n"
        "#SBATCH --ntasks=1\n"
        "#SBATCH --cpus-per-task=" +
        std::to_string(std::max<size_t>(options.jobs, 1)) +
        "\n"
        "set -eu\n"
        "exec " +
        ShellCommand(words) +
        " \\\n"
        "    --jobs \"${SLURM_CPUS_PER_TASK:-1}\" --shard \"$SLURM_ARRAY_TASK_ID/" +
        std::to_string(tasks) + "\"\n";
    WriteFile(folder / SLURM_SCRIPT, script);
    MakeFolder(folder / SLURM_FOLDER);
    return "Submit the sweep with:\n  " +
           ShellCommand({"sbatch", "--chdir", folder / SLURM_FOLDER, folder / SLURM_SCRIPT}) +
           "\nWhen its tasks have ended, merge the results with:\n  " +
           HdrCommand({"report", folder}) + '\n';
}

} // namespace ns3::hdr::cli
