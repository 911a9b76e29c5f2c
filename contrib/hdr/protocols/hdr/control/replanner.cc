// SPDX-License-Identifier: GPL-2.0-only
#include "replanner.h"

#include "../../../base/mains.h"
#include "../../../base/net-harvest.h"

#include "ns3/hdr-informed-plan.h"

#include <numeric>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// The first survey comes after this many periods or packets at the busiest relay.
constexpr double FIRST_PERIODS = 64;
constexpr double FIRST_PKT = 200;

/// Later ones come when a well-lit relay has harvested this much, or so much that the survey is
/// this share of it. An interval is at most GROWTH times the one before.
constexpr double INTERVAL_PKT = 3000;
constexpr double SURVEY_SHARE = 0.005;
constexpr double GROWTH = 8;

/// In the dark, surveys go on at this share of their usual pace, so that the dawn is not missed.
constexpr double NIGHT_PACE = 0.25;

/// A path that stays silent for this share of an interval brings the next survey forward.
constexpr double SILENCE_SHARE = 1.0 / 16;

/// The planner runs when a relay's share of the light has changed by this much, and its paths are
/// taken if they raise the geometric mean of the attainable rates by this much.
constexpr double NOTABLE_CHANGE = 0.15;
constexpr double CLEAR_GAIN = 0.03;

/// A dim relay weighs on a survey's walks as at most this many ordinary ones.
constexpr double GREATEST_BURDEN = 20;

size_t
CountSilent(const SinkView& view)
{
    size_t silent = 0;
    for (const SourceView& source : view.sources)
    {
        silent += (source.paths[0].silent ? 1 : 0) + (source.paths[1].silent ? 1 : 0);
    }
    return silent;
}

bool
HaveSamePaths(const SourcePlan& a, const SourcePlan& b)
{
    return a.paths[0].nodes == b.paths[0].nodes && a.paths[1].nodes == b.paths[1].nodes;
}

/// Serving more sources comes first.
bool
IsClearlyBetter(const Ceiling& proposed, const Ceiling& present)
{
    double logGain = 0;
    double compared = 0;
    int served = 0;
    for (size_t i = 0; i < present.ratesPps.size(); ++i)
    {
        served += (proposed.ratesPps[i] > 0 ? 1 : 0) - (present.ratesPps[i] > 0 ? 1 : 0);
        if (proposed.ratesPps[i] > 0 && present.ratesPps[i] > 0)
        {
            logGain += std::log(proposed.ratesPps[i] / present.ratesPps[i]);
            ++compared;
        }
    }
    return served > 0 || (served == 0 && logGain > compared * std::log1p(CLEAR_GAIN));
}

} // namespace

Replanner::Replanner(const Network& network, const LinkModel& links, Plan plan, ReplanRules rules)
    : m_network(&network),
      m_links(&links),
      m_rules(std::move(rules)),
      m_plan(std::move(plan)),
      m_versions(m_plan.sources.size()),
      m_log(network.names.size())
{
    m_rules.budget.spendableW.assign(network.names.size(), 0);
}

std::vector<Errand>
Replanner::Step(double timeS, const SinkView& view)
{
    m_hasNewPlan = false;
    m_busiestJ += view.busiestW * (timeS - std::exchange(m_timeS, timeS));
    const bool busy = m_survey || m_installing;
    if (busy ? timeS < m_nextStepS : !IsSurveyDue(timeS, view))
    {
        return {};
    }
    // Answers have a period to come back. It is a little less, lest rounding make it two.
    m_nextStepS = timeS + 0.99 * view.parameters.periodS;
    if (!busy)
    {
        StartSurvey(timeS, view);
    }
    if (m_survey)
    {
        if (auto errands = m_survey->TakeErrands(m_rules.errandsInAPeriod); !errands.empty())
        {
            return errands;
        }
        EndSurvey(timeS, view);
    }
    return Install();
}

bool
Replanner::IsSurveyDue(double timeS, const SinkView& view)
{
    if (m_intervalS == 0)
    {
        m_intervalS = FIRST_PERIODS * view.parameters.periodS;
        m_intervalJ = FIRST_PKT * view.parameters.packetJ;
        m_silentPaths = 2 * view.sources.size();
    }
    const size_t silent = CountSilent(view);
    m_newSilenceS = silent > m_silentPaths ? std::min(m_newSilenceS, timeS) : HUGE_VAL;
    m_silentPaths = std::min(m_silentPaths, silent);
    m_nextStepS =
        std::min(m_surveyStartS + m_intervalS, m_newSilenceS + SILENCE_SHARE * m_intervalS);
    return timeS >= m_nextStepS || m_busiestJ >= m_intervalJ;
}

void
Replanner::StartSurvey(double timeS, const SinkView& view)
{
    std::vector<double> burden(m_network->names.size(), 1);
    for (NodeIndex node = 0; m_log.GetRecentW() > 0 && node < burden.size(); ++node)
    {
        const double harvestW = m_log.GetMeans(node).value_or(HarvestLog::Means()).harvestW;
        burden[node] = std::clamp(m_log.GetRecentW() / harvestW, 1.0, GREATEST_BURDEN);
    }
    m_survey.emplace(*m_links,
                     std::move(burden),
                     m_rules.mostAsked,
                     m_rules.linksFail ? std::optional(ListSuspects(view)) : std::nullopt);
    m_intervalS = std::max(m_intervalS, timeS - m_surveyStartS);
    m_surveyStartS = timeS;
    m_silentPaths = CountSilent(view);
    m_newSilenceS = HUGE_VAL;
}

// The links that were down, and those of the paths that are silent or could not be installed.
LinkSet
Replanner::ListSuspects(const SinkView& view) const
{
    LinkSet suspects = m_foundDown;
    const auto add = [&suspects](const Route& nodes) {
        for (size_t hop = 1; hop < nodes.size(); ++hop)
        {
            suspects.insert(std::minmax(nodes[hop - 1], nodes[hop]));
        }
    };
    for (size_t route = 0; route < 2 * m_plan.sources.size(); ++route)
    {
        const SourcePlan& source = m_plan.sources[route / 2];
        if (!source.direct && view.sources[route / 2].paths[route % 2].silent)
        {
            add(source.paths[route % 2].nodes);
        }
        if (m_proposal && !HaveSamePaths(m_proposal->sources[route / 2], source))
        {
            add(m_proposal->sources[route / 2].paths[route % 2].nodes);
        }
    }
    return suspects;
}

// As far as the last survey has shown.
bool
Replanner::Works(const Route& path) const
{
    const auto isDead = [this](NodeIndex node) {
        return m_links->Pays(node) && !(m_rules.budget.spendableW[node] > 0);
    };
    const auto isDown = [this](NodeIndex a, NodeIndex b) {
        return m_down.count(std::minmax(a, b)) > 0;
    };
    return std::none_of(path.begin(), path.end(), isDead) &&
           std::adjacent_find(path.begin(), path.end(), isDown) == path.end();
}

bool
Replanner::AsksForHarvest(const Errand& errand) const
{
    return errand.kind == Errand::Kind::ASK && errand.walk.back() < m_network->names.size() &&
           m_links->Pays(errand.walk.back());
}

void
Replanner::OnAnswer(const Errand& errand, double timeS)
{
    if (errand.kind == Errand::Kind::INSTALL)
    {
        const auto pending = m_pending.find(errand.route);
        if (pending != m_pending.end() && pending->second.errand.walk == errand.walk)
        {
            m_pending.erase(pending);
        }
    }
    else if (m_survey && errand.walk.back() < m_network->names.size())
    {
        if (AsksForHarvest(errand))
        {
            m_log.Record(errand.walk.back(), timeS, errand.harvestedJ, errand.spendableJ);
        }
        m_survey->OnAnswer(errand.walk);
    }
}

void
Replanner::EndSurvey(double timeS, const SinkView& view)
{
    m_log.EndSurvey(m_surveyStartS, timeS);
    const double costJ = static_cast<double>(m_survey->CountBusiest()) * m_rules.errandJ;
    const LinkSet before = std::exchange(m_foundDown, m_survey->ListDown());
    m_down.clear();
    std::set_intersection(before.begin(),
                          before.end(),
                          m_foundDown.begin(),
                          m_foundDown.end(),
                          std::inserter(m_down, m_down.end()));
    m_rules.budget.links.ownRatios.clear();
    for (const auto& [a, b] : m_down)
    {
        m_rules.budget.links.ownRatios.insert({{{a, b}, 0}, {{b, a}, 0}});
    }
    m_survey.reset();
    m_busiestJ = 0;
    m_intervalJ = std::max(INTERVAL_PKT * view.parameters.packetJ, costJ / SURVEY_SHARE);
    const RelayHardware usual = view.parameters.GetHardware(view.nodes.empty() ? 0 : view.nodes[0]);
    const double gainW = std::max(NetHarvestW(usual.efficiency, m_log.GetRecentW(), usual.drainW),
                                  NIGHT_PACE * usual.efficiency * m_log.GetUsualW());
    m_intervalS = std::min(GROWTH * m_intervalS, gainW > 0 ? m_intervalJ / gainW : FOREVER);

    LearnBudgets(view);
    // Paths that suited part of a day are a poor start for the search, so it once starts anew.
    if (m_log.IsCyclic() && !m_log.IsNight() && timeS >= HarvestLog::DAY_S &&
        !std::exchange(m_hasSeenADay, true))
    {
        m_plannedForW.clear();
    }
    const bool first = m_plannedForW.empty();
    if (IsWorthPlanning(m_rules.budget.spendableW, timeS))
    {
        m_plannedForW = m_rules.budget.spendableW;
        m_plannedDown = m_down;
        Propose(MakeInformedPlan(*m_network, m_rules.budget, first ? Plan() : m_plan));
    }
    StartInstalling();
}

void
Replanner::LearnBudgets(const SinkView& view)
{
    for (NodeIndex node : ListRelays(*m_network))
    {
        const RelayHardware relay = view.parameters.GetHardware(node);
        const HarvestLog::Means means = m_log.GetMeans(node).value_or(HarvestLog::Means());
        const double netW = NetHarvestW(relay.efficiency, means.harvestW, relay.drainW);
        // Only a failure makes a budget less than the net harvest, and that is over.
        const double spendableW = std::max(means.spendableW, netW);
        m_rules.budget.spendableW[node] =
            m_rules.servesNights
                ? BudgetAfterNightsW(spendableW, spendableW - netW, relay.capacityJ)
                : spendableW;
    }
}

bool
Replanner::IsWorthPlanning(const std::vector<double>& spendableW, double timeS)
{
    const double totalW = std::accumulate(spendableW.begin(), spendableW.end(), 0.0);
    if (totalW == 0 || (m_log.IsNight() && !m_rules.servesNights))
    {
        return false;
    }
    const std::vector<NodeIndex> onPaths = RelaysOnPaths(m_proposal ? *m_proposal : m_plan);
    if (m_plannedForW.empty() || m_down != m_plannedDown ||
        std::any_of(onPaths.begin(), onPaths.end(), [&](NodeIndex relay) {
            return m_plannedForW[relay] > 0 && !m_log.GetMeans(relay);
        }))
    {
        m_plannedS = m_plannedForW.empty() ? timeS : m_plannedS;
        return true;
    }
    // Until it has a whole day to go by, it waits for the readings to cover twice the time.
    if (m_log.IsNight() ||
        (m_log.IsCyclic() && timeS < m_plannedS + std::min(m_plannedS, HarvestLog::DAY_S)))
    {
        return false;
    }
    const double scale = totalW / std::accumulate(m_plannedForW.begin(), m_plannedForW.end(), 0.0);
    const double slightW = totalW / static_cast<double>(spendableW.size()) / 10;
    for (size_t node = 0; node < spendableW.size(); ++node)
    {
        const double beforeW = scale * m_plannedForW[node];
        if (std::abs(spendableW[node] - beforeW) > NOTABLE_CHANGE * std::max(beforeW, slightW))
        {
            m_plannedS = timeS;
            return true;
        }
    }
    return false;
}

void
Replanner::Propose(Plan plan)
{
    const EnergyBudget& budget = m_rules.budget;
    for (size_t i = 0; i < plan.sources.size(); ++i)
    {
        // Only a path that works can be installed, and only if an errand has room for it.
        std::array<Path, 2>& paths = plan.sources[i].paths;
        const auto isUsable = [&](const Path& path) {
            return path.nodes.size() <= m_rules.mostNodes && Works(path.nodes);
        };
        // A direct source keeps its ways over the mains relays, of which it may have two.
        if ((!isUsable(paths[0]) && !isUsable(paths[1])) ||
            (plan.sources[i].direct && HasBackbone(*m_network)))
        {
            plan.sources[i] = m_plan.sources[i];
        }
        else if (!HaveSamePaths(plan.sources[i], m_plan.sources[i]))
        {
            paths = {paths[isUsable(paths[0]) ? 0 : 1], paths[isUsable(paths[1]) ? 1 : 0]};
        }
    }
    plan.adaptive = true;
    const bool better = IsClearlyBetter(FindAttainable(*m_network, plan, budget),
                                        FindAttainable(*m_network, m_plan, budget));
    m_proposal = better ? std::optional(std::move(plan)) : std::nullopt;
}

void
Replanner::StartInstalling()
{
    for (uint32_t route = 0; m_proposal && route < 2 * m_versions.size(); ++route)
    {
        const SourcePlan& source = m_proposal->sources[route / 2];
        if (HaveSamePaths(source, m_plan.sources[route / 2]))
        {
            continue;
        }
        const Route& nodes = source.paths[route % 2].nodes;
        const auto hasAnswered = [this](NodeIndex relay) {
            return !m_links->Pays(relay) || m_log.HasAnswered(relay);
        };
        const bool senses = m_plan.Senses(route / 2);
        if (!std::all_of(nodes.begin() + (senses ? 0 : 1), nodes.end() - 1, hasAnswered))
        {
            m_pending.clear();
            return;
        }
        const auto version = static_cast<uint8_t>((m_versions[route / 2] + 1) % PATH_VERSIONS);
        Errand errand{Errand::Kind::INSTALL, {nodes.rbegin(), nodes.rend()}, route, version};
        errand.senses = senses;
        m_pending[route] = {errand, CountTries(*m_links, errand.walk)};
    }
    m_installing = m_proposal.has_value();
}

std::vector<Errand>
Replanner::Install()
{
    std::vector<Errand> errands;
    for (auto& [route, pending] : m_pending)
    {
        if (pending.tries == 0)
        {
            // A relay has gone since the survey. The next one comes early, and finds out.
            m_pending.clear();
            m_installing = false;
            m_intervalS *= SILENCE_SHARE;
            return {};
        }
        if (errands.size() < m_rules.errandsInAPeriod)
        {
            --pending.tries;
            errands.push_back(pending.errand);
        }
    }
    if (m_installing && m_pending.empty())
    {
        for (size_t i = 0; i < m_versions.size(); ++i)
        {
            const bool same = HaveSamePaths(m_proposal->sources[i], m_plan.sources[i]);
            m_versions[i] = (m_versions[i] + (same ? 0 : 1)) % PATH_VERSIONS;
        }
        m_plan = *std::exchange(m_proposal, std::nullopt);
        m_silentPaths = 2 * m_versions.size();
        m_installing = false;
        m_hasNewPlan = true;
    }
    return errands;
}

void
PassAnswer(const Errand& errand, double timeS, Replanner& replanner, Controller& controller)
{
    replanner.OnAnswer(errand, timeS);
    if (replanner.AsksForHarvest(errand))
    {
        controller.OnHarvest(errand.walk.back(), errand.harvestedJ, timeS);
    }
}

} // namespace ns3::hdr
