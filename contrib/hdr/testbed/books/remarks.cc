// SPDX-License-Identifier: GPL-2.0-only
// The words of every doubt and note.

#include "remarks.h"

#include "../../base/setting.h"
#include "../../base/text.h"

#include <cassert>
#include <cmath>

namespace ns3::hdr
{

namespace
{

/// A remark's text is that of its kind, and then that of "kind.part" for each of its parts.
///
/// <key> is a setting. {name} is one of the remark's values, with its format after a colon: % for a
/// share, a digit for so many significant ones, or a noun to count.
struct Wording
{
    std::string_view name;
    const char* text;
    const char* inScript = text;
};

// Kinds are in the order in which they are shown.
// clang-format off
const std::vector<Wording> WORDINGS = {
    {"unsettled", "This is no steady state: "},
    {"unsettled.counting", "too few packets were delivered to measure the throughput."},
    {"unsettled.learning", "the forecast was still learning the light for {share:%} of the measured time."},
    {"unsettled.draining", "the stores were draining, and paid for {share:%} of the packets of source {source}."},
    {"unsettled.filling", "the stores were filling, and took {share:%} of the energy on the paths of source {source}."},
    {"unsettled.relay_draining", "the store of relay {relay} was draining, and paid for {share:%} of its traffic."},
    {"unsettled.relay_filling", "the store of relay {relay} was filling, and took {share:%} of its energy."},
    {"unsettled.first_drain", "the store of relay {relay} was draining, and had yet to run empty when the warm-up ended."},
    {"unsettled.joining", "a source had yet to find its first route for {share:%} of the measured time."},
    {"unsettled.tries", "the last two tries differ by {share:%}."},
    {"unsettled.demand", " Under a demand a battery can take weeks to drain, so start it empty, with <storage.initial> = 0."},
    {"unsettled.lengthen", " Set duration = \"auto\", or lengthen the run and its warm-up.", " Lengthen the run and its warm-up."},
    {"unsettled.gave_up", " The automatic duration gave up after {duration_s} s, at its limit or at the end of a trace. "
                          "Set a longer duration and warm-up, or harvest.repeat."},
    {"max_rate", "Source {source} sent {share:%} of its packets at the limit of {rate_pps} pkt/s, so the light did not "
                 "decide its rate. Raise <hdr.max_rate>."},
    {"period", "The period is too long for this light and store: even the busiest relay on a path of source {source} "
               "spilled {share:%} of its harvest."},
    {"period.set", " Shorten <hdr.period> or leave it unset, or enlarge <storage.capacity>."},
    {"period.unset", " Enlarge <storage.capacity>."},
    {"direct_source", "Sources next to the sink, such as {direct}, send {rate_pps} pkt/s whatever the light. They are left "
                      "out of the totals, but overhearing them costs source {source} {share:%} of what it could attain. "
                      "Lower <hdr.direct_rate>."},
    {"shares", "The sources got {mean:2} times what their paths allow after control traffic"},
    {"shares.source", ", and source {source} got {share:2} times"},
    {"shares.tuning", ". The likely cause is <hdr.threshold>, <hdr.window> or <hdr.period>: try them unset."},
    {"shares.overhearing", ". The likely cause is overhearing, which takes most of the energy here. A source is switched by "
                           "the levels on its own paths, whoever overhears them."},
    {"shares.store", ". The likely cause is a store that is small beside what a relay gains between two reports: enlarge "
                     "<storage.capacity>."},
    {"shares.off", ". The likely cause is relays that were off, and so paid for no overhearing or idling."},
    {"shares.collisions", ". The likely cause is collisions, which the ceilings leave out."},
    {"shares.switching", ". The likely cause is the switching rule, which looks at one relay on each path."},

    {"wide_window", "With this window, the forecast law cannot plan with {share:%} of a store. Leave <hdr.window> and "
                    "<hdr.threshold> unset."},
    {"held_back", "The sink holds readings back to keep relays on, and relay {relay} spends more on idling than on traffic. "
                  "One that runs empty stops idling, so <hdr.law> = \"none\" may deliver more, with gaps in the service."},
    {"unmet", "The sources got only {share:%} of the readings that their paths could carry."},
    {"unmet.night", " In unsteady light, a store may be too small for the dark, and a relay that sleeps then reports no failure."},
    {"mixed", "Some sources have a demand and others send all that they may, in unsteady light. Under this law their shares "
              "then depend on <storage.initial>. Give each a demand, or set <hdr.law> = \"forecast\"."},
    {"idling", "Idling alone exceeds the usable harvest of {count:relay}"},
    {"idling.paths", ", {in_use} of them on the paths"},
    {"idling.relay", ". Relay {relay} idles at {idle_uw:4} uW and harvests {harvest_uw:4} uW on average, so in such light it "
                     "runs out even with no traffic. Lower <radio.idle>, or raise the harvest."},
    {"unserved", ""},
    {"unserved.nothing", "Nothing arrived in the measured time from {count:source}: {sources}."},
    {"unserved.trickle", "Next to nothing arrived in the measured time from {count:source}: {sources}."},
    {"unserved.cut_off", " Each of the paths has a dead link, or a relay that is out of order or can spend nothing. The run's "
                         "share of the attainable leaves such sources out."},
    {"no_route", "No route was ever found for {count:source}: {sources}."},
    {"direct_relayed", "Sources next to the sink are outside the totals and the limit, yet relays paid to carry the packets "
                       "of {count:source} there: {sources}."},
    {"flat_control", "At these costs a control frame of any length is far cheaper than a data frame, which flatters a "
                     "protocol with long ones. A radio profile charges each by its length."},
    {"grace", "Nodes sent {count:frame} to a parent that Contiki-NG would have given up for its link's estimate, so "
              "Contiki-NG may deliver less. For its rule, set rpl.grace_frames = 0."},
    {"detached", "{share:%} of the packets met a node with no parent. One that has given up its last may wait for "
                 "rpl.leave_time before it tries that link again, so the result depends on that timer."},
    {"no_repair", "With no acknowledgements, ns-3's AODV does not notice a break in a route that is in steady use. If links "
                  "or relays fail, set <radio.retries> above 0."},
    {"direct_unserved", "Nothing arrived from {count:direct source}, which the totals leave out: {sources}."},
    {"few_outages", "A link can expect only {spells:2} outages in the measured time, so the result may differ widely between "
                    "replications. Run several, or measure for longer."},
    {"throttled", "The sink held the rates down, as it does when the channel is full. But it cannot tell that from links that "
                  "are down, so it may have cut them far more than the channel needs."},
    {"dark", "Stores that were not empty paid for idling or leakage in the dark, and earning that back took {share:%} of what "
             "the paths could deliver."},
    {"night", "In the worst hour, service all but stopped while every working store on the paths still held {level_j:2} J or "
              "more. If that hour was dark, <hdr.law> = \"forecast\" would spend the stores to carry traffic through it."},
    {"self_discharge", "Self-discharge took {share:%} of the budget of relay {relay}. The ceilings and the firm rates leave it "
                       "out, so it counts as the protocol's loss."},
    {"congestion", "The channel was full before the energy ran out, so the sink held the rates down. The ceilings know only "
                   "of energy."},
    {"overload", "Empty relays dropped {share:%} of the packets. Such a network can stay in one of several patterns, so a "
                 "throughput may differ by a tenth with <storage.initial> or the seed."},
    {"overload.phases", " Evenly spaced readings also meet an empty relay in the same order each time, so compare several "
                        "replications."},
    {"overload.replans", " An empty relay answers no survey, so the sink may have changed paths only because it took one for dead."},
    {"replans", "The paths changed during the measured time. The attainable rates are the mean over time of each plan's. The "
                "firm rates and the optimum are those of the final paths, and a path's throughput includes that of the paths "
                "that it replaced."},
    {"replans.excess", " The run beats the attainable rates, which leave out what a relay stores while it is on no path."},
    {"replans.links", " Where links come and go, one lost frame can decide which paths the sink takes, so compare the means of "
                      "many replications."},
    {"excess", "The run beats the attainable rates, which keep every relay on a path alive. Relay {relay} was off for "
               "{share:%} of the measured time, and paid for no overhearing or idling meanwhile."},
    {"excess.limit", " The run beats the limit too, which takes a relay to idle whenever it gains energy. So the throughput "
                     "depends on <storage.restart>."},
    {"above_limit", "The run beats the limit, which takes a relay to idle whenever it gains energy. Relay {relay} was off for "
                    "{share:%} of the measured time, so the throughput depends on <storage.restart>."},
    {"loose_ceilings", "Links came and went in the measured time. The limit and the other ceilings take each link at its "
                       "best, so they are loose: perhaps no protocol could come near them."},
    {"excess_links", "The run beats the attainable rates. They charge relays for overhearing packets that a broken link may "
                     "have stopped earlier."},
    {"slot_wait", "The delays are those of a radio that is always on, while the energy is that of TSCH, which sleeps between "
                  "its slots. Real delays are longer by the wait for a slot at each hop."},
    {"slot_wait.ideal", " To count it, set <radio.hop_delay>."},
    {"no_limit", "The limit is left out: on a network of this size it could not be proven within 1% in the steps allowed."},
    {"shortfall", "The protocol delivered only {share:%} of what its paths could carry after control traffic and idling."},
    {"shortfall.tuning", " See whether it does better with <hdr.threshold>, <hdr.window> and <hdr.period> unset."},
    {"starved", "Source {source} got less than {share:%} of its attainable rate."},
};

// clang-format on

auto
FindWording(const std::string& name)
{
    return std::find_if(WORDINGS.begin(), WORDINGS.end(), [&name](const Wording& wording) {
        return wording.name == name;
    });
}

std::string
FormatValue(const Remark::Value& value, const std::string& format)
{
    const double* number = std::get_if<double>(&value);
    if (!number || format.empty())
    {
        return number ? io::FormatNumber(*number) : std::get<std::string>(value);
    }
    return format == "%" ? std::to_string(std::lround(100 * std::min(*number, 1.0))) + "%"
           : io::IsDigit(format[0]) ? io::FormatNumber(*number, format[0] - '0')
                                    : io::Count(static_cast<size_t>(*number), format);
}

std::string
NameSetting(const std::string& key, Reader reader)
{
    Settings settings;
    for (const Setting& setting : ListSettings(settings))
    {
        if (reader == Reader::OF_SCRIPT && setting.name == key)
        {
            return setting.attribute;
        }
    }
    return key;
}

std::string
Word(const Remark& remark, Reader reader)
{
    std::string pattern;
    for (size_t i = 0; i <= remark.parts.size(); ++i)
    {
        const auto wording = FindWording(remark.kind + (i > 0 ? "." + remark.parts[i - 1] : ""));
        const bool hasText = remark.values.count("text") > 0;
        assert(wording != WORDINGS.end() || hasText);
        pattern += i == 0 && hasText             ? "{text}"
                   : wording == WORDINGS.end()   ? ""
                   : reader == Reader::OF_SCRIPT ? wording->inScript
                                                 : wording->text;
    }
    std::string text;
    size_t done = 0;
    for (size_t open = 0; (open = pattern.find_first_of("<{", done)) != std::string::npos;)
    {
        text += pattern.substr(done, open - done);
        done = pattern.find_first_of(">}", open) + 1;
        const std::string field = pattern.substr(open + 1, done - open - 2);
        const size_t colon = std::min(field.find(':'), field.size());
        text += pattern[open] == '<' ? NameSetting(field, reader)
                                     : FormatValue(remark.values.at(field.substr(0, colon)),
                                                   field.substr(std::min(colon + 1, field.size())));
    }
    return text + pattern.substr(done);
}

} // namespace

void
AddRemarks(RunResult& result, const std::function<void(RunResult&)>& add)
{
    result.doubts.clear();
    result.notes.clear();
    add(result);
    for (const Doubt& doubt : result.doubts)
    {
        result.remarks.push_back(
            {DOUBT_KINDS.at(static_cast<size_t>(doubt.kind)), {{"text", doubt.text}}});
    }
    for (const std::string& note : result.notes)
    {
        result.remarks.push_back({"protocol", {{"text", note}}});
    }
    for (Remark& remark : result.remarks)
    {
        if (FindWording(remark.kind) == WORDINGS.end())
        {
            remark.values.emplace("text", remark.kind);
        }
        // GiveUpSettling replaces that advice.
        remark = remark.With("lengthen", remark.kind == "unsettled" && remark.parts.empty());
    }
}

void
WordRemarks(RunResult& result, Reader reader)
{
    std::stable_sort(result.remarks.begin(), result.remarks.end(), [](auto& a, auto& b) {
        return FindWording(a.kind) < FindWording(b.kind);
    });
    result.doubts.clear();
    result.notes.clear();
    for (const Remark& remark : result.remarks)
    {
        const size_t kind =
            std::find(DOUBT_KINDS.begin(), DOUBT_KINDS.end(), remark.kind) - DOUBT_KINDS.begin();
        kind < DOUBT_KINDS.size()
            ? result.doubts.push_back({static_cast<Doubt::Kind>(kind), Word(remark, reader)})
            : result.notes.push_back(Word(remark, reader));
    }
    result.settled = !HasRemark(result, "unsettled");
}

std::string
ListRemarks(const RunResult& result)
{
    std::string lines;
    for (const Doubt& doubt : result.doubts)
    {
        lines += doubt.text + '\n';
    }
    for (const std::string& note : result.notes)
    {
        lines += note + '\n';
    }
    return lines;
}

bool
HasRemark(const RunResult& result, const std::string& kind)
{
    return std::any_of(result.remarks.begin(), result.remarks.end(), [&kind](const Remark& remark) {
        return remark.kind == kind;
    });
}

} // namespace ns3::hdr
