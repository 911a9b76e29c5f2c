// SPDX-License-Identifier: GPL-2.0-only
#include "cli/commands.h"
#include "cli/output/json.h"
#include "cli/output/run-tables.h"
#include "cli/plan/plan-scenario.h"
#include "cli/system/progress.h"

#include "ns3/hdr-simulate.h"

#include <ostream>

namespace ns3::hdr::cli
{

void
RunRunCommand(const ScenarioOptions& options, std::ostream& out, std::ostream& err)
{
    std::vector<Override> overrides;
    for (const std::string& text : options.overrides)
    {
        overrides.push_back(ParseOverride(text));
    }
    const Scenario scenario = ScenarioFile(options.scenario).Resolve(overrides);
    for (const std::string& warning : scenario.warnings)
    {
        err << "hdr: warning: " << warning << '\n';
    }
    const Experiment experiment{scenario.network, PlanScenario(scenario), scenario.settings};
    ProgressBar progress;
    RunObserver observer;
    observer.onProgress = [&](double share) { progress.Show(share); };
    const RunFigures run = NameFigures(experiment, Simulate(experiment, observer));
    out << (options.json ? ToJson(run) : DescribeRun(run));
}

} // namespace ns3::hdr::cli
