// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TEST_SCENARIO_FIXTURE_H
#define HDR_TEST_SCENARIO_FIXTURE_H

#include "../readers/support.h"
#include "cli/scenario/scenario.h"

namespace ns3::hdr::test
{

/// One line, so that what follows it starts at line 2. Its nodes are s, a, b.1 and t.
inline const std::string DIAMOND =
    R"(network = {links = [["s","a"], ["s","b.1"], ["a","t"], ["b.1","t"]], sink = "t", sources = ["s"]})"
    "\n";

class ScenarioTest : public testing::Test
{
  protected:
    using Sets = std::vector<std::string>;

    static std::vector<cli::Override> Parse(const Sets& sets)
    {
        std::vector<cli::Override> overrides(sets.size());
        std::transform(sets.begin(), sets.end(), overrides.begin(), cli::ParseOverride);
        return overrides;
    }

    cli::ScenarioFile Open(const std::string& text) const
    {
        return cli::ScenarioFile(m_scratch.Write("s.toml", text));
    }

    cli::Scenario Resolve(const std::string& text, const Sets& sets = {}) const
    {
        return Open(text).Resolve(Parse(sets));
    }

    std::string ErrorIn(const std::string& text, const Sets& sets = {}) const
    {
        return ErrorOf([&] { Resolve(text, sets); });
    }

    Scratch m_scratch;
};

} // namespace ns3::hdr::test

#endif
