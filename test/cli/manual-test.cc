// SPDX-License-Identifier: GPL-2.0-only
// Does what the README and the tutorial tell a new user to do.

#include "workspace.h"

#include <fstream>

namespace ns3::hdr::cli
{
namespace
{

namespace fs = std::filesystem;

const fs::path ROOT = HDR_SOURCE_DIR;

struct Block
{
    std::string language;
    std::string text;
    std::string file; ///< The name in the last "as `NAME`" before it.
};

std::vector<Block>
ReadBlocks(const fs::path& page)
{
    std::vector<Block> blocks;
    std::istringstream lines(ReadFile(page));
    std::string file;
    bool inside = false;
    for (std::string line; std::getline(lines, line);)
    {
        if (line.rfind("```", 0) == 0)
        {
            inside = !inside;
            if (inside)
            {
                blocks.push_back({line.substr(3), "", file});
            }
        }
        else if (inside)
        {
            blocks.back().text += line + '\n';
        }
        else if (const size_t at = line.find(" as `"); at != std::string::npos)
        {
            file = line.substr(at + 5, line.find('`', at + 5) - at - 5);
        }
    }
    return blocks;
}

std::string
WithoutSpace(std::string text)
{
    text.erase(
        std::remove_if(text.begin(), text.end(), [](char c) { return c == ' ' || c == '\n'; }),
        text.end());
    return text;
}

class Manual : public Workspace
{
  protected:
    /// Saves the page's files, and runs its commands in one shell. `make` has been done: the folder
    /// looks like a built clone, and each target need only exist.
    static void Follow(const fs::path& page)
    {
        fs::create_directory_symlink(ROOT / "examples", "examples");
        fs::create_directory("build");
        fs::create_symlink(HDR_PROGRAM, "build/hdr");
        fs::copy_file(ROOT / "Makefile", "Makefile");
        std::string script = "set -e\nmake() { grep -q \"^$1:\" Makefile; }\n";
        for (const Block& block : ReadBlocks(page))
        {
            if (block.language == "sh")
            {
                script += block.text;
            }
            else if (block.language == "csv" || block.language == "toml")
            {
                std::ofstream(block.file) << block.text;
            }
        }
        const ProcessResult result = Shell(script);
        EXPECT_EQ(result.exitCode, 0) << result.errors;
        EXPECT_TRUE(Lacks(result.errors, "warning")) << result.errors;
    }
};

TEST_F(Manual, TheTutorialLeadsToASweep)
{
    Follow(ROOT / "docs/tutorial.md");
    EXPECT_EQ(ReadCsv("study/results.csv").size(), 3U * 2 * 5);
    EXPECT_TRUE(fs::exists("diamond/report.html") && fs::exists("lab.svg"));
}

TEST_F(Manual, TheReadmeCommandsRunAndItsScriptIsTheOneThatIsBuilt)
{
    Follow(ROOT / "README.md");
    EXPECT_TRUE(fs::exists("harvest/report.html"));
    const auto blocks = ReadBlocks(ROOT / "README.md");
    const auto script = std::find_if(blocks.begin(), blocks.end(), [](const Block& block) {
        return block.language == "cpp";
    });
    ASSERT_NE(script, blocks.end());
    EXPECT_TRUE(Contains(WithoutSpace(ReadFile(ROOT / "scratch/hdr-first.cc")),
                         WithoutSpace(script->text)));
}

TEST_F(Manual, TheFlagsThatMessagesRecommendSettleAFile)
{
    std::ofstream("motes.csv") << "name;x;y\n\xE8;0;0\nr;1.000;0\nt;2;0\n";
    std::vector<std::string> plan = {"plan",
                                     "motes.csv",
                                     "--range",
                                     "1",
                                     "--sink",
                                     "t",
                                     "--sources",
                                     "\xD0\xB8",
                                     "--encoding",
                                     "windows-1251",
                                     "--delimiter",
                                     "semicolon"};
    EXPECT_TRUE(Contains(Hdr(plan).errors, "--decimal"));
    plan.insert(plan.end(), {"--decimal", "point"});
    EXPECT_TRUE(Contains(Hdr(plan).output, "> r > t"));
}

TEST_F(Manual, EveryLinkLeadsToAFile)
{
    std::vector<fs::path> pages = {ROOT / "README.md"};
    std::copy_if(fs::directory_iterator(ROOT / "docs"),
                 {},
                 std::back_inserter(pages),
                 [](const fs::path& path) { return path.extension() == ".md"; });
    size_t links = 0;
    for (const fs::path& page : pages)
    {
        const std::string text = ReadFile(page);
        for (size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 2))
        {
            const size_t fence = text.rfind("```", at);
            if (fence != std::string::npos && text.compare(fence, 6, "```cpp") == 0)
            {
                continue; // A lambda.
            }
            const std::string target = text.substr(at + 2, text.find_first_of("#)", at) - at - 2);
            EXPECT_TRUE(Contains(target, "://") || fs::exists(page.parent_path() / target))
                << page << ": " << target;
            ++links;
        }
    }
    EXPECT_GT(links, pages.size());
}

} // namespace
} // namespace ns3::hdr::cli
