// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_EXPERIMENT_H
#define HDR_EXPERIMENT_H

#include "ns3/hdr-plan.h"
#include "ns3/hdr-result.h"
#include "ns3/hdr-settings.h"
#include "ns3/hdr-switching-rule.h"

#include <functional>

namespace ns3::hdr
{

/// All that decides the result of one run.
struct Experiment
{
    Network network;
    Plan plan; ///< Only HDR reads it.
    Settings settings;
    /// Unless empty, these take the place of those that the settings name. Each run starts from a
    /// copy, so state that they hold by value does not pass from one run to the next.
    RateLaw law{};
    SwitchingRule rule{};
};

/// The state of a run at one time. Under another protocol than HDR, it has the levels of all of
/// ListRelays(network), the rates are the demands, and each path is 0.
struct Sample
{
    double timeS = 0;
    std::vector<double> levelsJ;     ///< Of the relays of RelaysOnPaths(plan), in that order.
    std::vector<double> ratesPps;    ///< What each source has been told to send.
    std::vector<uint8_t> activePath; ///< Of each source: 0 or 1.
    std::vector<uint64_t> delivered; ///< Each source's packets so far.
};

/// Watches a run without changing its result. Any of the functions may be empty.
struct RunObserver
{
    double sampleIntervalS = 60; ///< The slot engine rounds it to whole periods.
    std::function<void(const Sample&)> onSample;
    /// `source` indexes Network::sources, and `path` is the newly active one.
    std::function<void(double timeS, size_t source, uint8_t path)> onSwitch;
    /// Called about a thousand times in a run, with the share of it that is done.
    std::function<void(double share)> onProgress;
    /// Called first, with the settings of the run that is watched, whose duration is no longer
    /// automatic, and with its period. It returns what to use in place of sampleIntervalS.
    std::function<double(const Settings& settings, double periodS)> onStart{};
};

} // namespace ns3::hdr

#endif
