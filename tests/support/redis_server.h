#pragma once

#include "tests/support/traces.h"

#include <QProcess>
#include <QRegularExpression>

#include <sys/socket.h>
#include <sys/un.h>

namespace cachescope::test {

class Client
{
public:
    bool connectTo(const QString& path)
    {
        sockaddr_un address{AF_UNIX, {}};
        path.toStdString().copy(address.sun_path, sizeof address.sun_path - 1);
        constexpr timeval patience{30, 0};
        ::setsockopt(m_socket.number(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
        bool isConnected = false;
        return QTest::qWaitFor(
            [&] {
                return isConnected =
                           isConnected
                           || ::connect(m_socket.number(), reinterpret_cast<sockaddr*>(&address), sizeof address) == 0;
            },
            30'000);
    }

    /// The reply's first line, or the content of a string. Empty for a missing key.
    QByteArray send(const QString& command)
    {
        if (!m_socket.writeAll(command.toStdString() + "\r\n"))
            qFatal("the server has gone");
        QByteArray reply = line();
        if (!reply.startsWith('$'))
            return reply;
        const int length = reply.mid(1).trimmed().toInt();
        for (reply.clear(); length >= 0 && reply.size() < length + 2 && !m_hasEnded;)
            reply += line();
        return reply;
    }

    QByteArray line()
    {
        std::array<char, 16384> piece{};
        while (!m_received.contains('\n') && !m_hasEnded) {
            const ssize_t count = ::read(m_socket.number(), piece.data(), piece.size());
            m_hasEnded = count == 0 || (count < 0 && errno != EINTR);
            m_received.append(piece.data(), std::max<ssize_t>(count, 0));
        }
        QByteArray first = m_received.left(m_received.indexOf('\n') + 1);
        m_received.remove(0, first.size());
        return first;
    }

private:
    Descriptor m_socket{::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    QByteArray m_received;
    bool m_hasEnded = false;
};

/// A redis-server of the test's own, which listens only on a socket in a temporary folder.
class Server
{
public:
    explicit Server(const QStringList& options = {})
    {
        m_process.start("redis-server",
                        QStringList{"--port", "0", "--unixsocket", socket(), "--save", "", "--dir", folder.path()}
                            + options);
    }
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    ~Server() { kill(); }

    void kill()
    {
        m_process.kill();
        m_process.waitForFinished();
    }

    bool isInstalled() { return m_process.waitForStarted(); }
    QString socket() const { return folder.filePath("socket"); }

    const Scratch folder;

private:
    QProcess m_process;
};

inline double numberAfter(const QString& text, const QString& label)
{
    return QRegularExpression(label + "([0-9.]+)").match(text).captured(1).toDouble();
}

} // namespace cachescope::test
