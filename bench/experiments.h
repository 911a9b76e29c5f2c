// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_EXPERIMENTS_H
#define HDR_EXPERIMENTS_H

#include "ns3/hdr-simulate.h"
#include "ns3/hdr-topology.h"

namespace ns3::hdr
{

constexpr double HOUR_S = 3600;

inline Experiment
MakeExperiment(Network network, Engine engine, double durationS)
{
    Experiment experiment{std::move(network), {}, {}};
    experiment.plan = MakePlan(experiment.network);
    experiment.settings.engine = engine;
    experiment.settings.durationS = durationS;
    return experiment;
}

/// 54 tags with about six neighbours each, and four sources far from the sink.
inline Experiment
MakeLab(Engine engine, double durationS)
{
    Network network = MakeRandomField(54, 40, 32, 8, 3);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sourceCount = 4;
    roles.sourceRule = Roles::SourceRule::FARTHEST;
    AssignRoles(network, roles);
    return MakeExperiment(network, engine, durationS);
}

/// With what RPL needs: a demand, and acknowledgements.
inline Experiment
WithDemand(Experiment experiment, const std::string& protocol, double ratePps)
{
    experiment.settings.protocol = protocol;
    experiment.settings.traffic.ratePps = ratePps;
    experiment.settings.radio.retries = 3;
    return experiment;
}

/// MakeLab for as long as a relay takes to harvest that many packets.
inline Experiment
MakeLitLab(Engine engine, double harvestPps, double packets)
{
    Experiment lab = MakeLab(engine, packets / harvestPps);
    lab.settings.harvest.powerW = harvestPps * RadioCosts().RelayJ();
    return lab;
}

} // namespace ns3::hdr

#endif
