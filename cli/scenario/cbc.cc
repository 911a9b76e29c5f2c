// SPDX-License-Identifier: GPL-2.0-only
#include "cbc.h"

#include "cli/support/files.h"
#include "cli/support/process.h"
#include "cli/support/text.h"

#include <chrono>
#include <cmath>
#include <csignal>
#include <sstream>
#include <unistd.h>

namespace ns3::hdr::cli
{
namespace
{

using Clock = std::chrono::steady_clock;

/// cbc does not look at the clock in all phases, so it is killed this long after its limit.
constexpr double GRACE_S = 2;
constexpr double LONGEST_LIMIT_S = 1e8;

double
SecondsSince(Clock::time_point start)
{
    return std::chrono::duration<double>(Clock::now() - start).count();
}

SolverAnswer
RunCbc(const std::filesystem::path& cbc, const std::string& program, double limitS)
{
    const TemporaryFolder temporary;
    const std::filesystem::path& folder = temporary.GetPath();
    WriteFile(folder / "plan.lp", program);
    std::vector<std::string> command{cbc.string(), "plan.lp", "timeMode", "elapsed"};
    command.insert(command.end(), {"seconds", ExactNumber(limitS), "increment", "1e-6"});
    command.insert(command.end(), {"integerTolerance", "1e-8", "solve", "solution", "plan.txt"});

    const Clock::time_point start = Clock::now();
    const int exitCode = WaitForChild(StartChild([&] {
        alarm(static_cast<unsigned>(std::ceil(limitS + GRACE_S)));
        const ProcessResult result = RunProgram(command, folder);
        WriteFile(folder / "log.txt", result.output + result.errors);
        return result.exitCode;
    }));
    if (exitCode == 128 + SIGALRM)
    {
        return {};
    }
    if (exitCode != 0 || !std::filesystem::exists(folder / "plan.txt"))
    {
        throw std::runtime_error("cbc gave no solution file, and ended with status " +
                                 std::to_string(exitCode) +
                                 "; --write-lp saves a program for another solver");
    }
    SolverAnswer answer =
        ParseCbcAnswer(ReadFile(folder / "plan.txt"), ReadFile(folder / "log.txt"));
    // When time runs out in its preprocessing, cbc calls the program infeasible.
    answer.finished = answer.finished && SecondsSince(start) < limitS;
    return answer;
}

} // namespace

IntegerSolver
MakeCbcSolver(double timeLimitS)
{
    const std::optional<std::filesystem::path> cbc = FindProgram("cbc");
    if (!cbc)
    {
        throw std::runtime_error("an exact plan needs the program cbc, which is not on PATH; on "
                                 "Debian and Ubuntu, install the package coinor-cbc");
    }
    return [cbc, timeLimitS, start = Clock::now()](const std::string& program) {
        const double leftS = std::min(timeLimitS, LONGEST_LIMIT_S) - SecondsSince(start);
        return leftS > 0 ? RunCbc(*cbc, program, leftS) : SolverAnswer{};
    };
}

SolverAnswer
ParseCbcAnswer(const std::string& solution, const std::string& log)
{
    std::istringstream lines(solution);
    std::string status;
    std::getline(lines, status);
    const auto says = [&](const char* start) { return status.rfind(start, 0) == 0; };
    SolverAnswer answer;
    answer.finished = !says("Stopped on");
    if (says("Infeasible") || says("Integer infeasible"))
    {
        return answer;
    }
    if (answer.finished && !says("Optimal"))
    {
        throw std::runtime_error("cbc failed: " + Shorten(status, 200));
    }

    // cbc minimises the negated objective, and logs its bound to eight digits.
    const std::string label = "(best possible ";
    if (const size_t partial = log.rfind("Partial search");
        !answer.finished && partial != std::string::npos)
    {
        const size_t at = log.find(label, partial);
        double bound = 0;
        if (at != std::string::npos && std::istringstream(log.substr(at + label.size())) >> bound)
        {
            answer.bound = std::abs(bound) * (1 + 1e-7);
        }
    }
    if (status.find("no integer solution") == std::string::npos)
    {
        for (std::string line; std::getline(lines, line);)
        {
            // Stars mark a value that is a little outside its bounds.
            std::istringstream words(line.substr(line.rfind("**", 0) == 0 ? 2 : 0));
            size_t index = 0;
            std::string name;
            if (double value = 0; words >> index >> name >> value)
            {
                answer.values[name] = value;
            }
        }
    }
    return answer;
}

} // namespace ns3::hdr::cli
