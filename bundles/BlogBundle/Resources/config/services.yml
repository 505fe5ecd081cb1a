services:
    BlogBundle\:
        resource: ../../{Content,Controller,Cover,EventListener,Form,Security}
