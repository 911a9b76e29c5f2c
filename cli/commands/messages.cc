// SPDX-License-Identifier: GPL-2.0-only
#include "messages.h"

#include "cli/support/process.h"
#include "cli/support/text.h"

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

std::string
HdrCommand(std::vector<std::string> arguments)
{
    const fs::path self = FindThisProgram();
    std::error_code ignored;
    arguments.insert(
        arguments.begin(),
        fs::equivalent(FindProgram("hdr").value_or(""), self, ignored) ? "hdr" : self.string());
    return ShellCommand(arguments);
}

std::string
DescribeRerun(const fs::path& scenarioFile,
              const std::vector<Override>& overrides,
              const std::vector<fs::path>& plugins)
{
    std::vector<std::string> arguments = {"run", fs::absolute(scenarioFile)};
    for (const fs::path& plugin : plugins)
    {
        arguments.insert(arguments.end(), {"--plugin", plugin});
    }
    for (const Override& change : overrides)
    {
        if (change.key.rfind("sweep", 0) != 0)
        {
            arguments.insert(arguments.end(), {"--set", change.key + "=" + change.value});
        }
    }
    return "  reproduce it with: " + HdrCommand(arguments);
}

std::string
DescribeFailure(const Manifest& manifest,
                const fs::path& scenarioFile,
                size_t run,
                const std::string& cause)
{
    std::vector<fs::path> plugins = ListPlugins();
    for (size_t i = plugins.size(); i < manifest.plugins.size(); ++i) // hdr report needs none.
    {
        plugins.push_back(fs::absolute(scenarioFile).parent_path() / manifest.plugins[i]);
    }
    return "hdr: the run with " + manifest.grid.DescribeRun(run) + " failed: " + cause + '\n' +
           DescribeRerun(scenarioFile, manifest.grid.SelectRun(manifest.overrides, run), plugins) +
           '\n';
}

void
WarnOfDoubts(const std::vector<NamedDoubt>& doubts, std::ostream& err)
{
    for (const NamedDoubt& doubt : doubts)
    {
        Warn(err, doubt.text);
    }
}

} // namespace ns3::hdr::cli
