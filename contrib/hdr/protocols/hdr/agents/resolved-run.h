// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RESOLVED_RUN_H
#define HDR_RESOLVED_RUN_H

#include "../../../testbed/energy/radios.h"
#include "../../../testbed/setup/medium.h"
#include "../control/replanner.h"
#include "../figures/path-tally.h"

#include "ns3/hdr-controller.h"

namespace ns3::hdr
{

/// What one try at a report that holds so many levels costs a tag.
FrameCosts CostReport(const RadioCosts& costs, const Medium& medium, size_t levels);

/// The constants of the sink, for relays with this store and radio. The period and its halvings
/// fit the medium. Throws InputError if they cannot work.
ControlParameters ResolveControl(const ControlSettings& settings,
                                 const Plan& plan,
                                 const Medium& medium,
                                 const StoreSettings& store,
                                 const RadioCosts& costs);

/// Throws InputError if the law needs a demand that some source lacks.
void CheckDemands(const Network& network, const Plan& plan, Law law, const Demands& demands);

/// All that follows from a run's settings and plan, as both engines use it. The window, the
/// threshold and the period are for the relay with the smallest store on any path, and a pkt is its
/// own.
class ResolvedRun
{
  public:
    /// `network` and `radios` must outlive it. An empty law or rule is taken from the settings.
    /// Throws InputError if the settings cannot work.
    ResolvedRun(const Network& network,
                const Plan& plan,
                const Radios& radios,
                const ControlSettings& settings,
                const Demands& demands,
                const Medium& medium,
                RateLaw law = {},
                SwitchingRule rule = {});

    /// Tells each relay what a period of control traffic costs it, so that it can doze to afford
    /// it.
    void ScheduleDozing() const;

    /// As it is before the source has heard any orders.
    Pacer MakePacer(size_t source) const;

    Controller MakeController() const;

    /// Null unless the plan is adaptive.
    std::unique_ptr<Replanner> MakeReplanner() const;

    /// What one try at it costs a tag with that radio.
    static FrameCosts CostErrand(const Errand& errand, const RadioCosts& radio);

    /// Moves the run to other paths, and returns the controller for them. Each relay must have been
    /// billed up to `timeS`.
    Controller Replan(const Plan& newPlan, const Controller& earlier, double timeS);

    /// Reports leave within this time of the start of a period, lest they collide.
    double GetReportSpreadS() const;

    /// When in a period the last report is in, and the sink decides.
    double GetDecisionOffsetS() const;

    /// What the figures of a run are worked out from.
    Setup GetSetup() const;
    RunFacts GetFacts(const Controller& controller) const;

    /// For a node that pays nothing, those of the relay with the smallest store.
    RadioCosts GetCosts(NodeIndex node) const
    {
        return m_radios[node] ? m_radios[node]->GetCosts() : costs;
    }

    const Network& network;
    Plan plan; ///< The one in use.
    const ControlSettings settings;
    const Medium medium;
    const RadioCosts costs;
    const LinkModel links;
    ControlParameters control;

  private:
    /// By NodeIndex: what each relay is to gain between two wakings.
    std::vector<double> ListDozeGapsJ() const;

    /// Widens the window to fit the most that a relay on a path gains between two reports.
    void FitWindow();

    const Radios& m_radios;
    double m_defaultWindowJ = 0;
    std::vector<Readings> m_readings; ///< Of each source.
    size_t m_mostHops;
    std::vector<PlanChange> m_planChanges;
    RateLaw m_law; ///< As at the start of the run.
    Needs m_needs = GetNeeds(m_law).value_or(Needs());
    SwitchingRule m_rule;
};

} // namespace ns3::hdr

#endif
