// SPDX-License-Identifier: GPL-2.0-only
// Every key changes what actually runs.

#include "cli/scenario/keys.h"
#include "cli/scenario/plan-scenario.h"
#include "contrib/hdr/base/text.h"
#include "fixture.h"

#include "ns3/hdr-simulate.h"

#include <cstdlib>
#include <set>
#include <sstream>

namespace ns3::hdr::test
{
namespace
{

/// Relays a and b lie side by side before c, and the source d is next to the sink.
const std::string BASE = R"(
    duration = "40 s"
    storage.capacity = "100 pkt"
    [network]
    links = [["s","a"], ["s","b"], ["a","c"], ["b","c"], ["c","t"], ["d","t"]]
    sink = "t"
    sources = ["s", "d"])";

const std::string GRID = "network={generate=grid, rows=4, sink=0, sources=[15]}";
const std::string FIELD = "network={generate=field, nodes=30, range=1 m, source_count=1}";
const std::string FAN =
    "network={links=[[s,u],[u,a],[u,b],[u,c],[a,t],[b,t],[c,t]], sink=t, sources=[s]}";
const std::string FILE_OF = "network={sink=t, sources=[s]}";
const std::string PLACES = "network.positions=[[s,0,0],[a,1,0],[b,2,0],[t,3,0]]";
const std::string FADING = "network={generate=grid, rows=3, spacing=60 m, sink=0, sources=[8], "
                           "propagation=LogDistance}";
const std::string LOSSY = "radio.loss=0.1";
const std::string FAULT = "faults=[{node=c, start=10 s}]";
const std::string SUN = "harvest={trace=sun.csv, column=GHI, area=1 cm2, efficiency=0.1}";
const std::string VARIED = "harvest.variation=ns3::UniformRandomVariable";
const std::string ON_PACKETS = "engine=packet"; ///< For what the slot engine does not model.

/// Lossy links in dim light, and a relay that fails for a while.
const std::vector<std::string> ROUTED = {ON_PACKETS,
                                         "traffic.rate=0.2 pkt/s",
                                         "radio.retries=1",
                                         "radio.loss=0.15",
                                         "duration=1 h",
                                         "harvest.rate=0.3 pkt/s",
                                         "faults=[{node=c, start=20 min, end=30 min}]"};

std::vector<std::string>
Under(const std::string& protocol, const std::string& change)
{
    std::vector<std::string> sets = {change, "protocol=" + protocol};
    io::Append(sets, ROUTED);
    return sets;
}

/// The first of each is the change, and the rest is the scenario in which it shows. That scenario
/// may be one that cannot be read without the change.
// clang-format off
const std::vector<std::vector<std::string>> CASES = {
    {"duration=50 s"},
    {"warmup=10 s"},
    {"seed=2", LOSSY},
    {"run=2", LOSSY},
    {"engine=slot", ON_PACKETS},
    {"traffic.rate=1 pkt/s"},
    {"traffic.nodes.s.rate=1 pkt/s"},
    {"output.interval=5 s"},
    {"sweep.replications=2"},
    {"sweep.vary.seed=[1,2]"},
    {"sweep.together=seed,radio.loss", "sweep.vary={seed=[1,2], radio.loss=[0,1]}"},

    {"network.file=links.csv", FILE_OF},
    {"network.links=[[s,a],[a,t],[d,t]]"},
    {"network.positions=[[s,0,0],[a,1,0],[t,2,0]]", FILE_OF, PLACES, "network.range=1 m"},
    {"network.generate=field", GRID, "network.nodes=16", "network.range=1 m", "network.spacing=1 m"},
    {"network.range=2 m", FILE_OF, PLACES, "network.range=1 m"},
    {"network.propagation=LogDistance[Exponent=2.9]", FADING},
    {"network.tx_power=1 dBm", FADING},
    {"network.noise=-101 dBm", FADING},
    {"network.shadowing=0.2 dB", FADING},
    {"network.rows=5", GRID},
    {"network.columns=5", GRID},
    {"network.spacing=0.7 m", GRID, "network.range=1 m", "network.spacing=1 m"},
    {"network.nodes=40", FIELD},
    {"network.width=2 m", FIELD, "network.height=3 m"},
    {"network.height=2 m", FIELD, "network.width=3 m"},
    {"network.degree=9", FIELD},
    {"network.seed=7", FIELD},
    {"network.sink=1", GRID},
    {"network.sinks=[0,3]", GRID},
    {"network.mains=[c]"},
    {"network.outage_share=0.5", "network.outage_length=5 s"},
    {"network.outage_length=5 s", "network.outage_share=0.5"},
    {"network.replay=true", FILE_OF, "network.file=links.k7"},
    {"network.sink_at=corner", FIELD},
    {"network.sources=[s]"},
    {"network.source_count=2", FIELD},
    {"network.sources_at=farthest", FIELD},
    {"network.encoding=windows-1251", FILE_OF, "network.file=cyrillic.csv", "network.sink=\u0436"},
    {"network.delimiter=bar", FILE_OF, "network.file=bars.csv", "network.delimiter=comma"},
    {"network.decimal=comma", FILE_OF, "network.file=places.csv", "network.range=1.6 m", "network.decimal=point"},
    {"network.skip_lines=1", FILE_OF, "network.file=shortcut.csv"},
    {"network.delivery=none", FILE_OF, "network.file=ratios.csv"},
    {"network.min_delivery=0.2", FILE_OF, "network.file=ratios.csv"},

    {"paths.strategy=shortest"},
    {"paths.fixed.s=[[s,b,c,t]]", "network.sources=[s]"},
    {"paths.time_limit=1 ns", "paths.harvests=true", FAN, "harvest.nodes={u.rate=9 pkt/s, a.rate=1 pkt/s, b.rate=2 pkt/s, c.rate=3 pkt/s}"},
    {"paths.harvests=true", "paths.strategy=shortest"},

    {"radio.model=802.15.4", ON_PACKETS},
    {"radio.transmit=70 uJ"},
    {"radio.receive=50 uJ"},
    {"radio.overhear=6 uJ", "network.links=[[s,a],[s,b],[a,c],[b,c],[c,t],[d,t],[d,c]]"},
    {"radio.control_transmit=7 uJ"},
    {"radio.control_receive=5 uJ"},
    {"radio.profile=6tisch"},
    {"radio.transmit_per_byte=1 uJ"},
    {"radio.receive_per_byte=1 uJ"},
    {"radio.control_transmit_per_byte=0.1 uJ"},
    {"radio.control_receive_per_byte=0.1 uJ"},
    {"radio.broadcast_receive=1 uJ"},
    {"radio.broadcast_receive_per_byte=0.1 uJ"},
    {"radio.header=20 B", "radio.profile=cc2650-tsch"},
    {"radio.acks_included=true", "radio.retries=1"},
    {"radio.idle=0.1 mW"},
    {LOSSY},
    {"radio.retries=2"},
    {"radio.report_loss=0.5"},
    {"radio.broadcast_loss=0.5"},
    {"radio.hop_delay=20 ms", ON_PACKETS},
    {"radio.payload=60 B", ON_PACKETS, "radio.model=802.15.4"},
    {"radio.payload=60 B", "radio.profile=enhants-uwb"},

    {"storage.capacity=200 pkt"},
    {"storage.capacitance=3 mF", "storage.voltage=3 V"},
    {"storage.charge=1 uAh", "storage.voltage=3 V"},
    {"storage.voltage=2 V", "storage.voltage=3 V", "storage.capacitance=3 mF"},
    {"storage.initial=10 %"},
    {"storage.off=45 %"},
    {"storage.restart=40 %", "storage.initial=0"},
    {"storage.efficiency=0.5"},
    {"storage.leakage=0.1 mW"},
    {"storage.self_discharge=1 %/s"},

    {"hdr.threshold=2 pkt"},
    {"hdr.period=2 s"},
    {"hdr.window=40 pkt"},
    {"hdr.fixed_rate=3 pkt/s"},
    {"hdr.max_rate=3 pkt/s"},
    {"hdr.direct_rate=3 pkt/s"},
    {"hdr.control_share=0.1 %"},
    {"hdr.law=forecast", "storage.capacity=1 J"},
    {"network.sensing=all"},
    {"radio.sense=1 pkt", "network.sensing=all"},
    {"hdr.switching=price", FIELD, "network.source_count=5"},

    {"harvest.rate=5 pkt/s"},
    {"harvest.trace=power.csv"},
    {"harvest.scale=0.5"},
    {"harvest.spread=10"},
    {VARIED},
    {"harvest.interval=5 s", VARIED},
    {"harvest.area=2 cm2", SUN},
    {"harvest.efficiency=0.2", SUN},
    {"harvest.offset=15 s", SUN},
    {"harvest.repeat=true", SUN, "duration=70 s"},
    {"harvest.column=DNI", SUN},
    {"harvest.unit=uW/cm2", SUN},
    {"harvest.lux_per_w_m2=300", SUN, "harvest.unit=lux", "harvest.lux_per_w_m2=120"},
    {"harvest.time=later", SUN, "harvest.time=time"},
    {"harvest.time_unit=min", SUN},
    {"harvest.step=30 s", SUN},
    {"harvest.date_order=mdy", "harvest={trace=dates.csv, date_order=dmy, offset=1 d}"},
    {"harvest.missing=[200]", SUN},
    {"harvest.max_gap=1 s", SUN, "harvest.missing=[200]"},
    {"harvest.encoding=windows-1251", "harvest={trace=cyrillic-power.csv, column=\u0436}"},
    {"harvest.delimiter=semicolon", "harvest={trace=commas.csv, delimiter=tab}"},
    {"harvest.decimal=comma", "harvest={trace=commas.csv, decimal=point}"},
    {"harvest.skip_lines=1", "harvest={trace=bare.csv, unit=mW, step=40 s}"},
    {"harvest.sensor=y", "harvest={trace=rooms.csv, sensor=x}"},
    {"harvest.sensor_column=none", "harvest={trace=carried.csv}"},
    {"harvest.assign=order", "harvest={trace=rooms.csv}"},
    {"harvest.sensors=[y]", "harvest={trace=rooms.csv, assign=order}"},
    {"harvest.exclude=[x]", "harvest={trace=rooms.csv, assign=order}"},

    Under("hdr", "protocol=rpl"),
    Under("rpl", "rpl.dio_interval_min=1 s"),
    Under("rpl", "rpl.dio_doublings=2"),
    Under("rpl", "rpl.dio_redundancy=1"),
    Under("rpl", "rpl.max_link_etx=8"),
    Under("rpl", "rpl.grace_frames=0"),
    Under("rpl", "rpl.max_rank_increase=1"),
    Under("rpl", "rpl.significant_change=1"),
    Under("rpl", "rpl.switch_threshold=0.1"),
    Under("rpl", "rpl.switch_time=1 s"),
    Under("rpl", "rpl.initial_etx=3"),
    Under("rpl", "rpl.no_ack_penalty=2"),
    Under("rpl", "rpl.fresh_time=1 min"),
    Under("rpl", "rpl.probe_interval=10 s"),
    Under("rpl", "rpl.dis_interval=10 s"),
    Under("rpl", "rpl.leave_time=1 min"),
    Under("rpl-energy", "rpl-energy.level_step=0.5"),
    Under("aodv", "aodv.enable_hello=false"),
    Under("aodv", "aodv.hello_interval=5 s"),
    Under("aodv", "aodv.active_route_timeout=20 s"),

    {"faults.1.node=a", FAULT},
    {"faults.1.link=[a,c]", FAULT},
    {"faults.1.kind=shade", FAULT},
    {"faults.1.start=20 s", FAULT},
    {"faults.1.end=20 s", FAULT},
    {"faults.1.light=0.5", FAULT, "faults.1.kind=shade"},
};

// clang-format on

class KeyEffect : public ScenarioTest
{
  protected:
    void SetUp() override
    {
        m_scratch.Write("links.csv", "s,a\na,t\n");
        m_scratch.Write("shortcut.csv", "s,t\ns,a\na,t\n");
        m_scratch.Write("ratios.csv", "from,to,pdr\ns,a,0.9\na,t,0.9\ns,t,0.3\n");
        m_scratch.Write("links.k7",
                        "{}\ndatetime,src,dst,channel,pdr\n2022-02-02 10:00:00,s,a,11,1\n"
                        "2022-02-02 10:00:00,a,t,11,1\n2022-02-02 10:00:30,a,t,11,0.5\n"
                        "2022-02-02 10:01:00,s,a,11,1\n");
        m_scratch.Write("bare.csv", "3\n1\n");
        m_scratch.Write("rooms.csv", "time,x (mW),y (mW)\n0,2,0.5\n30,1,0.5\n");
        m_scratch.Write("carried.csv", "time,room,P (mW)\n0,x,2\n20,y,1\n40,x,2\n");
        m_scratch.Write("bars.csv", "s|a,1\na,1|t\n");
        m_scratch.Write("cyrillic.csv", "s,a\na,\xE6\n");
        m_scratch.Write("places.csv", "name;x;y\ns;0;0\na;1,500;0\nt;3;0\n");
        m_scratch.Write("power.csv", "time,P (mW)\n0,2\n30,1\n");
        m_scratch.Write("commas.csv", "time;P (mW)\n0;2,500\n30;1,500\n");
        m_scratch.Write("cyrillic-power.csv", "time,\xE6 (mW)\n0,2\n30,1\n");
        m_scratch.Write("dates.csv", "date,P (mW)\n01/01/2020,1\n01/02/2020,2\n01/03/2020,3\n");
        m_scratch.Write(
            "sun.csv",
            "time,later,GHI (W/m2),DNI (W/m2)\n0,0,100,50\n20,30,200,60\n40,60,90,70\n");
    }

    /// The plan, the counts and the books of a run, as text.
    std::string Run(const Sets& sets)
    {
        std::string& known = m_runs[sets];
        if (!known.empty())
        {
            return known;
        }
        const cli::Scenario scenario = Resolve(BASE, sets);
        const cli::SweepSettings sweep = Open(BASE).ReadSweep(Parse(sets));
        const cli::ScenarioPlan planned = cli::PlanScenario(scenario);
        std::ostringstream text;
        RunObserver observer;
        observer.sampleIntervalS = scenario.sampleIntervalS.value_or(20);
        observer.onSample = [&text](const Sample& sample) { text << sample.delivered[0] << ' '; };
        const RunResult result =
            Simulate({scenario.network, planned.plan, scenario.settings}, observer);
        text << std::hexfloat << sweep.replications << sweep.axes.size() << planned.plan.totalFlow
             << planned.warnings.size() << result.throughputPps
             << result.sources.back().packets.offered << result.meanDelayS.value_or(0);
        for (const RelayResult& relay : result.relays)
        {
            text << relay.energy.ConsumedJ() << relay.energy.finalJ;
        }
        return known = text.str();
    }

    void ExpectEffect(const std::string& change, Sets sets)
    {
        std::string before;
        ErrorOf([&] { before = Run(sets); });
        sets.push_back(change);
        std::string after;
        EXPECT_EQ(ErrorOf([&] { after = Run(sets); }), "(no error)") << Lines(sets);
        EXPECT_NE(after, before) << Lines(sets);
    }

    std::map<Sets, std::string> m_runs;
};

TEST_F(KeyEffect, ShowsOnBothEngines)
{
    std::set<std::string> untried;
    for (const auto& entry : cli::ListKeyPatterns())
    {
        untried.insert(entry.first);
    }
    for (const Sets& sets : CASES)
    {
        Sets changes = {sets[0]};
        const cli::KeyPath path = cli::ParseKey(cli::ParseOverride(sets[0]).key);
        if (path.size() == 2 && path[0] != "traffic" &&
            cli::IsKey({path[0], "nodes", "c", path[1]}))
        {
            changes.push_back(path[0] + ".nodes.c" + sets[0].substr(sets[0].find('.')));
        }
        for (const std::string& change : changes)
        {
            const cli::KeyPath key = cli::ParseKey(cli::ParseOverride(change).key);
            untried.erase(cli::MatchKey({key, std::make_shared<cli::Value>(), "", 0}).pattern);
            for (const char* engine : {"engine=packet", "engine=slot"})
            {
                // A relay's own key must do without a common harvest that it alone could mend.
                Sets context = sets;
                context[0] = engine;
                for (size_t i = 1; change != sets[0] && i < context.size(); ++i)
                {
                    if (io::StartsWith(context[i], "harvest"))
                    {
                        context[i].insert(std::string("harvest").size(), ".nodes.c");
                    }
                }
                ExpectEffect(change, context);
            }
        }
    }
    EXPECT_EQ(Lines({untried.begin(), untried.end()}), "format\npaths.exact\n")
        << "every key needs a case, but for format, which has one value, and the one below";
}

// Small networks get the best plan either way, so the key shows only in that the solver is needed.
TEST_F(KeyEffect, OfAnExactPlanIsToCallTheSolver)
{
    const char* given = std::getenv("PATH");
    const std::string path = given ? given : "";
    setenv("PATH", "/nowhere", 1);
    EXPECT_NO_THROW(Run({"paths.exact=false"}));
    EXPECT_THROW(Run({"paths.exact=true"}), std::runtime_error);
    setenv("PATH", path.c_str(), 1);
}

} // namespace
} // namespace ns3::hdr::test
