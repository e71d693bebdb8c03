"""The local application of `gridaudit serve`. It shows what the API returns, and decides nothing."""
