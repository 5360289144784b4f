extends: [recommended-strict]
rules:
  # The project's licence is not a property of one server's API.
  info-license: off
  info-license-url: off
