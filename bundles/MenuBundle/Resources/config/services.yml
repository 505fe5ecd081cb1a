services:
    _defaults:
        bind:
            $template: '%menu.template%'
            $translationDomain: '%menu.translation_domain%'

    MenuBundle\:
        resource: ../../{Controller,Tree,Twig}
