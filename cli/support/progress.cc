// SPDX-License-Identifier: GPL-2.0-only
#include "progress.h"

#include <algorithm>
#include <cmath>
#include <sys/ioctl.h>
#include <unistd.h>

namespace ns3::hdr::cli
{

namespace
{

constexpr std::chrono::milliseconds FIRST_DELAY{1500};
constexpr std::chrono::milliseconds REDRAW_DELAY{200};
constexpr size_t BAR_WIDTH = 24;

std::string
DescribeDuration(double durationS)
{
    const auto seconds = static_cast<long long>(std::ceil(std::min(durationS, 1e12)));
    if (seconds < 100)
    {
        return std::to_string(seconds) + " s";
    }
    const long long minutes = (seconds + 30) / 60;
    const std::string hours = minutes >= 60 ? std::to_string(minutes / 60) + " h " : "";
    return hours + std::to_string(minutes % 60) + " min";
}

/// A line that wrapped could not be drawn over.
size_t
UsableColumns()
{
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1 : 79;
}

/// Replaces the terminal's last line. It takes no lock, since another thread may fork meanwhile.
void
DrawLine(const std::string& line)
{
    const std::string text = "\r" + line.substr(0, UsableColumns()) + "\x1B[K";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
}

} // namespace

ProgressBar::ProgressBar()
    : m_start(Clock::now()),
      m_nextDrawing(m_start + FIRST_DELAY),
      m_terminal(isatty(STDERR_FILENO) != 0)
{
}

ProgressBar::~ProgressBar()
{
    Wipe();
}

void
ProgressBar::Show(double share, const std::string& detail)
{
    const Clock::time_point now = Clock::now();
    if (!m_terminal || now < m_nextDrawing)
    {
        return;
    }
    const double elapsedS = std::chrono::duration<double>(now - m_start).count();
    DrawLine(DescribeProgress(share, elapsedS, detail));
    m_nextDrawing = now + REDRAW_DELAY;
    m_drawn = true;
}

void
ProgressBar::Wipe()
{
    if (m_drawn)
    {
        DrawLine("");
        m_drawn = false;
    }
}

WaitingLine::WaitingLine(const std::string& activity, std::optional<double> limitS)
{
    if (isatty(STDERR_FILENO) == 0)
    {
        return;
    }
    m_drawing = std::async(std::launch::async, [=, ended = m_ended.get_future()] {
        const auto start = std::chrono::steady_clock::now();
        if (ended.wait_for(FIRST_DELAY) == std::future_status::ready)
        {
            return;
        }
        do
        {
            const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
            DrawLine(DescribeWait(activity, elapsed.count(), limitS));
        } while (ended.wait_for(REDRAW_DELAY) != std::future_status::ready);
        DrawLine("");
    });
}

WaitingLine::~WaitingLine()
{
    m_ended.set_value(); // The destructor of m_drawing waits for the thread.
}

std::string
DescribeWait(const std::string& activity, double elapsedS, std::optional<double> limitS)
{
    return activity + ", " + DescribeDuration(elapsedS) + " so far" +
           (limitS ? ", with a limit of " + DescribeDuration(*limitS) : "");
}

std::string
DescribeProgress(double share, double elapsedS, const std::string& detail)
{
    share = std::clamp(share, 0.0, 1.0);
    const auto filled = static_cast<size_t>(share * BAR_WIDTH);
    std::string line = "[" + std::string(filled, '#') + std::string(BAR_WIDTH - filled, '-') +
                       "] " + std::to_string(static_cast<int>(100 * share)) + "%";
    if (!detail.empty())
    {
        line += ", " + detail;
    }
    if (share > 0)
    {
        line += ", " + DescribeDuration(elapsedS * (1 - share) / share) + " left";
    }
    return line;
}

} // namespace ns3::hdr::cli
