<!doctype html>
<html lang="{{ app.request.locale }}">
<head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>{% block title %}{{ site_name }}{% endblock %}</title>
    <link rel="icon" href="{{ asset('icon.svg') }}">
    <link rel="stylesheet" href="{{ asset('app.css') }}">
</head>
<body>
    <header>
        <a href="{{ path('home') }}"><img src="{{ asset('icon.svg') }}" alt="" width="28" height="28">{{ site_name }}</a>
    </header>
    <main>
        {% for type, messages in app.flashes %}
            {% for message in messages %}
                <p class="flash {{ type }}" role="status">{{ message }}</p>
            {% endfor %}
        {% endfor %}
        {% block body %}{% endblock %}
    </main>
</body>
</html>
