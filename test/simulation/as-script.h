// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_AS_SCRIPT_H
#define HDR_AS_SCRIPT_H

#include "experiments.h"

#include "ns3/hdr-helper.h"
#include "ns3/rng-seed-manager.h"

namespace ns3::hdr
{

struct Outcome
{
    RunResult result;
    uint64_t events = 0;

    /// They differ after the least change of a draw or a rounding.
    std::vector<double> ListFigures() const
    {
        std::vector<double> figures = {result.throughputPps, static_cast<double>(result.switches)};
        for (const RelayResult& relay : result.relays)
        {
            figures.insert(figures.end(), {relay.energy.finalJ, relay.energy.controlJ});
        }
        return figures;
    }
};

using Preparation = std::function<void(const Ptr<Installation>&)>;

/// Runs on the packet engine as a script would, which may `prepare` what has been installed.
inline Outcome
RunAsScript(const Experiment& experiment, const Preparation& prepare = {})
{
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(1);
    NodeContainer nodes;
    nodes.Create(experiment.network.names.size());
    HdrHelper helper;
    helper.Configure(experiment.settings);
    helper.SetPlan(experiment.plan);
    helper.SetRateLaw(experiment.law);
    const Ptr<Installation> hdr = helper.Install(nodes, experiment.network);
    hdr->AssignStreams(0);
    if (prepare)
    {
        prepare(hdr);
    }
    Simulator::Stop(Seconds(experiment.settings.durationS));
    Simulator::Run();
    Outcome outcome{hdr->GetResult(), Simulator::GetEventCount()};
    Simulator::Destroy();
    ExpectBalanced(outcome.result);
    return outcome;
}

} // namespace ns3::hdr

#endif
