{% extends 'base.html.twig' %}

{% block body %}
    <section class="welcome">
        <h1>Welcome to <em>{{ framework }}</em></h1>
        <p>Your application is running. Change a file, and reload this page.</p>
    </section>

    <div class="cards">
        <section>
            <h2>Make this page yours</h2>
            <p>A controller answers the route, and a template draws it.</p>
            <pre>app/Controller/HomeController.ts
app/Resources/views/home/index.html.twig</pre>
        </section>
        <section>
            <h2>Look around</h2>
            <p>The console knows every route, service and setting.</p>
            <pre>app/console debug:router
app/console config:dump-reference</pre>
        </section>
        <section>
            <h2>Store something</h2>
            <p>Generate an entity and its table. SQLite needs no setting up.</p>
            <pre>app/console doctrine:generate:entity
app/console doctrine:migrations:diff
app/console doctrine:migrations:migrate</pre>
        </section>
        <section>
            <h2>Test it, and read on</h2>
            <p>This page has a test already, and the manual is installed.</p>
            <pre>npm test
ls node_modules/partita/docs</pre>
        </section>
    </div>
{% endblock %}
