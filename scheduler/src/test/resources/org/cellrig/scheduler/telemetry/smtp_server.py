"""An SMTP server that prints each letter as JSON: smtp_server.py PORT [CERTIFICATE KEY]

With a certificate it demands STARTTLS, and the login lab / s3cr3t.
"""
import asyncio
import email
import email.policy
import json
import logging
import ssl
import sys

try:
    from aiosmtpd.smtp import SMTP, AuthResult
except ImportError:
    print(json.dumps({"missing": "aiosmtpd"}), flush=True)
    sys.exit(1)


class Printer:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("gone"):
            return "550 no such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        letter = email.message_from_bytes(envelope.content, policy=email.policy.default)
        fields = {
            "to": envelope.rcpt_tos,
            "headers": letter.keys(),
            "subject": str(letter["Subject"]),
            "text": letter.get_content(),
        }
        print(json.dumps(fields), flush=True)
        return "250 OK"


def check(server, session, envelope, mechanism, login):
    right = (login.login, login.password) == (b"lab", b"s3cr3t")
    return AuthResult(success=right, handled=False)


async def serve(port, files):
    options = {}
    if files:
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(*files)
        options = dict(tls_context=tls, require_starttls=True, auth_required=True, authenticator=check)
    server = await asyncio.get_running_loop().create_server(
        lambda: SMTP(Printer(), hostname="localhost", **options), "127.0.0.1", port
    )
    print(json.dumps({"port": server.sockets[0].getsockname()[1]}), flush=True)
    await server.serve_forever()


logging.disable()
asyncio.run(serve(int(sys.argv[1]), sys.argv[2:]))
